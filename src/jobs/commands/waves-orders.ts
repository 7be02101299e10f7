import { parseCommand } from './parse.js';

/** Whether a comment asks for its issue to be worked on. */
export function isOrder(comment: string): boolean {
  return /^(run|retry)$/i.test(parseCommand(comment)?.join(' ') ?? '');
}
