import type { Page } from '../page/page.js';
import { mask, spansOf } from '../page/spans.js';
import type { Tag } from '../page/tags.js';
import type { PageRule, Problem } from './rule.js';

/** What frameworks take out before MDX sees a page: heading ids and admonition attributes. */
const notForMdx = /\{#[^{}\n]+\}|^ *:{3,}\w+(\[[^\]\n]*\])?\{[^{}\n]*\}/gm;
const wholeImport = /^import\s+((\w+|(\w+, *)?\{[\w\s,]*\})\s+from\s+)?(['"])[^'"\n]+\4;?$/gm;

export const mdxSyntax: PageRule = {
  name: 'mdx-syntax',
  severity: 'error',
  concern: 'syntax',
  check({ page, site }) {
    if (page.dialect !== 'mdx' || page.frontMatter.fault) return [];
    if (site.strictMdx) return looksWrong(page) ? compile(page) : [];
    const tag = unmatched(page.tags.filter(({ name }) => /^[A-Z]/.test(name)));
    return tag ? [{ at: tag.start, message: `\`<${tag.name}>\` has no matching tag.` }] : [];
  },
};

function unmatched(tags: Tag[]): Tag | undefined {
  const open: Tag[] = [];
  for (const tag of tags) {
    if (tag.form === 'open') open.push(tag);
    if (tag.form !== 'close') continue;
    const opener = open.pop();
    if (opener?.name !== tag.name) return opener ?? tag;
  }
  return open.at(-1);
}

/** The real parser is some twenty times slower, so it is asked only about pages that give cause. */
function looksWrong(page: Page): boolean {
  if (unmatched(page.tags)) return true;
  const outsideTags = mask(page.markup, [...page.tags, ...spansOf(page.markup, notForMdx)]);
  if (/(?<!\\)(\{|<\S)/.test(outsideTags)) return true;
  if (page.tags.some((tag) => /=\s*[^\s"'{]/.test(bareTag(page, tag)))) return true;
  return page.statements.some((each) => /\S/.test(page.textOf(each).replace(wholeImport, '')));
}

function bareTag(page: Page, { start, end }: Tag): string {
  return page.markup.slice(start, end).replace(/"[^"]*"|'[^']*'|\{[^]*\}/g, '""');
}

async function* compile(page: Page): AsyncIterable<Problem> {
  const { mdxFault } = await import('../page/mdx-parser.js');
  const source = mask(page.body, [
    ...page.codeBlocks,
    ...page.literals.comments.filter(({ start }) => page.text[start] === '<'),
    ...page.literals.math,
    ...spansOf(page.markup, notForMdx),
  ]);
  const fault = mdxFault(source);
  if (!fault) return;
  yield { at: page.lines.start(fault.line), message: `MDX cannot parse this: ${fault.reason}.` };
}
