import * as z from 'zod';
import { openPullsAt } from '../../github/pulls.js';
import { defineJob } from './job-kind.js';
import { reviewJob } from './review.js';

/** Finds the pull requests behind a check, so that each review waits its turn like any other. */
export const rerunJob = defineJob({
  name: 'rerun',
  lane: 'reports',
  data: z.object({ head: z.string() }),
  subject: ({ head }) => `commit/${head}`,
  permissions: { pull_requests: 'read' },
  async run({ head }, context) {
    for (const number of await openPullsAt(context.github, head)) {
      await context.enqueue(reviewJob, { number });
    }
  },
});
