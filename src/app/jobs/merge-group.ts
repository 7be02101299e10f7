import * as z from 'zod';
import { defineJob } from './job-kind.js';
import { failCheck, warnAbout } from './pull-steps.js';

export const mergeGroupJob = defineJob({
  name: 'merge-group',
  lane: 'reports',
  data: z.object({ headCommit: z.string(), baseCommit: z.string(), baseRef: z.string() }),
  subject: ({ headCommit }) => `commit/${headCommit}`,
  permissions: { checks: 'write', contents: 'read' },

  async run({ baseRef, ...group }, context) {
    const { reviewMergeGroup } = await import('../../jobs/review/review.js');
    // The group's own ref is short-lived, so the review fetches its commit by id.
    await context.fetch([baseRef]);
    warnAbout((await reviewMergeGroup(context, group)).delivery, context);
  },

  fail: ({ headCommit }, reason, context) => failCheck(context, headCommit, reason),
});
