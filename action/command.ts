import * as z from 'zod';
import { runCommentCommand } from '../src/jobs/commands/run.js';
import { withArtifact } from './artifact.js';
import { parseEvent, type ActionResult, type ActionRun } from './mode.js';

const commentEvent = z.object({
  action: z.string(),
  issue: z.object({ number: z.int(), pull_request: z.unknown().optional() }),
  comment: z.object({
    id: z.int(),
    body: z.string(),
    user: z.object({ login: z.string(), type: z.string().optional() }).nullable(),
  }),
});

export async function runCommandMode(run: ActionRun): Promise<ActionResult> {
  const job = withArtifact(run);
  const { action, issue, comment } = parseEvent(commentEvent, run.event);
  // Anybody with write access can edit a comment, so an edit does not speak for its author.
  if (action !== 'created' || !comment.user) {
    job.log?.('Only new comments are read for commands.');
    return {};
  }
  const { status, command, reply } = await runCommentCommand(job, {
    number: issue.number,
    isPull: Boolean(issue.pull_request),
    commentId: comment.id,
    body: comment.body,
    author: comment.user.login,
    authorIsBot: comment.user.type === 'Bot',
  });
  job.log?.(`${command ? `/sounding ${command}` : 'The comment'}: ${status}.`);
  return { summary: reply };
}
