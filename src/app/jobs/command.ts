import * as z from 'zod';
import { ensureComment } from '../../github/comments.js';
import { readPull } from '../../github/pulls.js';
import { defineJob } from './job-kind.js';
import { explainFailure, fetchPull, pullPermissions } from './pull-steps.js';

export const commandJob = defineJob({
  name: 'command',
  lane: 'reports',
  // The text is kept as it was posted: others can edit a comment, and it would run as its author.
  data: z.object({
    number: z.int(),
    isPull: z.boolean(),
    commentId: z.number(),
    body: z.string(),
    author: z.string(),
  }),
  subject: ({ number }) => `thread/${number}`,
  permissions: pullPermissions,

  async run(comment, context) {
    const { runCommentCommand } = await import('../../jobs/commands/run.js');
    if (comment.isPull) await fetchPull(context, await readPull(context.github, comment.number));
    else await context.fetch([]);
    await runCommentCommand(context, { ...comment, authorIsBot: false });
  },

  async fail({ number, commentId }, reason, { github }) {
    const body = await explainFailure(`The command failed. ${reason}`, 'Post it again to retry.');
    await ensureComment(github, { number, topic: `reply-${commentId}`, body });
  },
});
