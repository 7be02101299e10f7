import type { Fence } from '../page/blocks.js';
import type { Page } from '../page/page.js';
import type { PageRule, Problem } from './rule.js';

export const codeFence: PageRule = {
  name: 'code-fence',
  severity: 'error',
  concern: 'syntax',
  check: ({ page }) => page.fences.flatMap((fence) => checkFence(page, fence)).slice(0, 1),
};

function checkFence(page: Page, fence: Fence): Problem[] {
  const marker = /`{3,}|~{3,}/.exec(page.lines.text(fence.line))?.[0] ?? '```';
  const problem = { at: fence.start, subject: `${fence.info}\n${fence.content.slice(0, 40)}` };
  if (fence.closed) {
    // The closing line of the next block ended this one, with the text between them inside.
    const reopened = new RegExp(`\\n\\n${marker}[a-z][\\w+-]*( [^\`\\n]*)?\\n`).test(fence.content);
    if (!reopened || /^(md|mdx|markdown|te?xt|diff|)$/.test(fence.tag)) return [];
    return [{ ...problem, message: 'This code block is not closed before the next one opens.' }];
  }
  // The end of a list item or a quote closes a block too.
  if (page.text.slice(fence.end).trim() !== '') return [];

  const content = page.textOf(fence).trimEnd();
  const end = fence.start + content.length;
  const marks = content.match(/(?<=\n *)(`{2,}|~{2,})/g) ?? [];
  // With more marks inside, the last one may close an example that the block shows.
  const [only] = marks.length === 1 ? marks : [];
  const short = only !== marker && /\n *[`~]+$/.test(content) ? only : undefined;
  const isSole =
    marks.length === 0 &&
    content.startsWith(marker) &&
    content.includes('\n') &&
    !content.includes('\n\n');
  const closing = short
    ? { start: end - short.length, end, text: marker }
    : isSole && { start: end, end, text: `\n${marker}` };
  const message = 'This code block is never closed, so it takes in the rest of the page.';
  return [
    { ...problem, message, edits: closing ? [{ ...closing, alters: 'fence-end' }] : undefined },
  ];
}
