import { renderTemplate } from '../../render/templates.js';
import { InputError } from '../../errors.js';
import { ensureComment, findOwnComments, react } from '../../github/comments.js';
import { canWrite } from '../../github/permissions.js';
import { readPull, type Pull } from '../../github/pulls.js';
import { redact } from '../../secrets/secrets.js';
import type { Job } from '../job.js';
import { withPullReport } from '../change/open-pull.js';
import type { CommandCall, CommentCommand } from './command.js';
import { fitComment } from './fit.js';
import { parseCommand } from './parse.js';
import { findCommand, renderHelp, usageOf } from './table.js';

export interface CommentEvent {
  number: number;
  isPull: boolean;
  commentId: number;
  body: string;
  author: string;
  authorIsBot: boolean;
}

export interface CommandOutcome {
  status: 'ignored' | 'already answered' | 'done' | 'refused';
  command?: string;
  reply?: string;
}

/** A comment that has been answered is not acted on again. */
export async function runCommentCommand(job: Job, event: CommentEvent): Promise<CommandOutcome> {
  const words = parseCommand(event.body);
  if (!words || event.authorIsBot || event.author.endsWith('[bot]')) return { status: 'ignored' };
  const topic = `reply-${event.commentId}`;
  const replies = await findOwnComments(job.github, event.number, topic);
  if (replies.length > 0) return { status: 'already answered' };

  const found = findCommand(words);
  // A reaction is a courtesy; the work goes on without it.
  await react(job.github, event.commentId, found ? 'eyes' : 'confused').catch(() => undefined);

  const outcome: CommandOutcome = found
    ? await carryOut(job, event, found.command, found.args)
    : { status: 'refused', reply: renderHelp(words) };
  if (outcome.reply) {
    const body = fitComment(outcome.reply);
    await ensureComment(job.github, { number: event.number, topic, body }, replies);
  }
  return outcome;
}

async function carryOut(
  job: Job,
  event: CommentEvent,
  command: CommentCommand,
  args: string[],
): Promise<CommandOutcome> {
  const { name } = command;
  try {
    if (command.on !== 'both' && event.isPull !== (command.on === 'pull')) {
      throw new InputError(`It works only on ${event.isPull ? 'issues' : 'pull requests'}.`);
    }
    if (command.writes && !(await canWrite(job.github, event.author))) {
      throw new InputError('It needs write permission on this repository. Ask a maintainer.');
    }
    return { status: 'done', command: name, reply: await command.run(callOf(job, event, args)) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const view = { usage: usageOf(command), reason: redact(error.message) };
    return { status: 'refused', command: name, reply: renderTemplate('commands/refusal', view) };
  }
}

function callOf(job: Job, { number }: CommentEvent, args: string[]): CommandCall {
  let read: Promise<Pull> | undefined;
  function pull(): Promise<Pull> {
    return (read ??= readPull(job.github, number));
  }
  const call = { job, number, args, pull };
  return { ...call, withReport: async (use) => withPullReport(job, await pull(), use) };
}
