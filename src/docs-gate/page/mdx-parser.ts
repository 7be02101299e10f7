import { fromMarkdown } from 'mdast-util-from-markdown';
import { mdxFromMarkdown } from 'mdast-util-mdx';
import { mdxjs } from 'micromark-extension-mdxjs';
import { messageOf } from '../../errors.js';

/** Why the MDX compiler's own parser rejects `source`, if it does. */
export function mdxFault(source: string): { line: number; reason: string } | undefined {
  try {
    fromMarkdown(source, { extensions: [mdxjs()], mdastExtensions: [mdxFromMarkdown()] });
    return undefined;
  } catch (error) {
    const message = messageOf(error);
    // For an unclosed tag, the message holds where it opened, and the error where parsing stopped.
    const line = /\((\d+):\d+-/.exec(message)?.[1] ?? (error as { line?: number }).line ?? 1;
    const reason = message
      .replace(/ \((\d+:[\d:-]+|note: .*)\)/g, '')
      .replace(/^\w/, (letter) => letter.toLowerCase());
    return { line: Number(line), reason };
  }
}
