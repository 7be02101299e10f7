import * as z from 'zod';
import { readPull } from '../../github/pulls.js';
import { checkServices } from '../services.js';
import { defineJob } from './job-kind.js';
import { failCheck, fetchPull, pullPermissions, warnAbout } from './pull-steps.js';

export const reviewJob = defineJob({
  name: 'review',
  lane: 'reports',
  data: z.object({ number: z.int() }),
  subject: ({ number }) => `thread/${number}`,
  permissions: pullPermissions,
  checkEnvironment: checkServices,

  async run({ number }, context) {
    const pull = await readPull(context.github, number);
    if (!pull.open) return context.log('The pull request is closed');
    const [{ reviewPull }] = await Promise.all([
      import('../../jobs/review/review.js'),
      fetchPull(context, pull),
    ]);
    warnAbout((await reviewPull(context, { number })).delivery, context);
  },

  async fail({ number }, reason, context) {
    await failCheck(context, (await readPull(context.github, number)).headCommit, reason);
  },
});
