import { renderTemplate } from '../../render/templates.js';
import { longestBody } from '../../github/comments.js';

/** Cuts a reply that is too long before a heading, or failing that between blocks, and says so. */
export function fitComment(reply: string): string {
  if (reply.length <= longestBody) return reply;
  const note = renderTemplate('commands/shortened', {});
  const room = longestBody - note.length - 2;
  let [offset, section, block, folds] = [0, 0, 0, 0];
  let fence: string | undefined;

  for (const line of reply.split('\n')) {
    if (offset > room) break;
    if (fence) {
      if (line.startsWith(fence)) fence = undefined;
    } else {
      if (folds === 0 && /^#{1,6} /.test(line)) section = offset;
      if (folds === 0 && /^($|[|-])/.test(line)) block = offset;
      fence = /^`{3,}(?=[^`]*$)/.exec(line)?.[0];
      folds += Number(line.startsWith('<details')) - Number(line.startsWith('</details'));
    }
    offset += line.length + 1;
  }
  const end = section > room / 4 ? section : Math.max(section, block);
  return `${reply.slice(0, end).trimEnd()}\n\n${note}`;
}
