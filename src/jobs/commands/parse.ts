import { withoutComments } from '../../text/markdown-comments.js';

const trigger = /^ {0,3}\/sounding(?:\s+|$)/i;
const mostWords = 20;

/**
 * The words after `/sounding` on the first line that starts with it. Code blocks, quotations and
 * hidden comments hold no commands, and neither does anything that Sounding wrote.
 */
export function parseCommand(body: string): string[] | undefined {
  if (body.startsWith('<!-- sounding:')) return undefined;
  let fence: string | undefined;
  for (const line of withoutComments(body).split(/\r?\n/)) {
    const mark = /^ {0,3}(`{3,}(?=[^`]*$)|~{3,})/.exec(line)?.[1];
    if (fence) {
      if (mark?.startsWith(fence)) fence = undefined;
    } else if (mark) {
      fence = mark;
    } else if (trigger.test(line)) {
      return wordsOf(line.replace(trigger, ''));
    }
  }
  return undefined;
}

export function isCommand(body: string): boolean {
  return parseCommand(body) !== undefined;
}

function wordsOf(text: string): string[] {
  const matches = text.slice(0, 2000).matchAll(/(["'`])(.+?)\1(?=\s|$)|\S+/g);
  return [...matches].slice(0, mostWords).map((match) => match[2] ?? match[0]);
}

/** Whether a comment asks for its issue to be worked on. */
export function isOrder(comment: string): boolean {
  return /^(run|retry)$/i.test(parseCommand(comment)?.join(' ') ?? '');
}
