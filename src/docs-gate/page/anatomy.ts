import type { Token } from 'markdown-it';
import { markdown } from './blocks.js';
import { asCommonMark } from './dialects.js';
import { findEnclosures } from './enclosures.js';
import type { Page } from './page.js';
import { mask, type Span } from './spans.js';

export type PartKind =
  | 'code'
  | 'comment'
  | 'math'
  | 'front matter'
  | 'template'
  | 'tag'
  | 'destination'
  | 'anchor'
  | 'layout';

export interface Part extends Span {
  kind: PartKind;
  /** What a reader or a build takes from it. */
  content: string;
}

/** Looser than the page's own reading: what any generator might take for front matter. */
const anyFrontMatter = /^\s*(?:(---|\+\+\+|;;;)\w*[ \t]*\n(?:[^]*?\n)??\1|\{\s*"[^]*?\}$)/m;

/** Every stretch of a page that means more than its words, for comparing it before and after a fix. */
export function anatomyOf(page: Page): Part[] {
  const { text, markup, literals } = page;
  function verbatim(kind: PartKind, spans: readonly Span[]): Part[] {
    return spans.map((span) => ({ ...span, kind, content: page.textOf(span).trim() }));
  }

  const opening = anyFrontMatter.exec(text);
  const frontMatterEnd = page.frontMatter.end || (opening?.index === 0 ? opening[0].length : 0);
  const fenceLines = new Set(page.fences.map(({ start }) => start));
  const blocks = page.codeBlocks.map(({ start, end }) => ({
    start: fenceLines.has(start) ? Math.min(end, page.lines.end(page.lines.at(start))) : start,
    end,
  }));
  return [
    ...verbatim('front matter', frontMatterEnd > 0 ? [{ start: 0, end: frontMatterEnd }] : []),
    ...verbatim('comment', literals.comments),
    ...verbatim('code', [...blocks, ...literals.code, ...page.statements]),
    ...verbatim('math', literals.math),
    ...verbatim('template', expressionsOf(page)),
    ...findEnclosures(markup).flatMap((span) => verbatim(span.kind, [span])),
    ...verbatim('destination', page.links),
    ...verbatim('tag', page.tags),
    ...page.headings.map(({ start, end, title, custom }): Part => {
      return { kind: 'anchor', start, end, content: custom?.id ?? title.toLowerCase() };
    }),
    ...layoutOf(page),
  ];
}

/** The outermost `{…}` of MDX, outside tags. */
function expressionsOf(page: Page): Span[] {
  if (page.dialect !== 'mdx') return [];
  const spans: Span[] = [];
  let [depth, start] = [0, 0];
  for (const { 0: mark, index } of mask(page.markup, page.tags).matchAll(/\\.|[{}]/g)) {
    if (mark === '{' && depth++ === 0) start = index;
    if (mark === '}' && depth > 0 && --depth === 0) spans.push({ start, end: index + 1 });
  }
  return spans;
}

/** Each block, with the links, emphasis and code that a full parse finds in it. */
function layoutOf({ body, lines, dialect }: Page): Part[] {
  return markdown.parse(asCommonMark(body, dialect), {}).flatMap((token): Part[] => {
    if (!token.map) return [];
    const span = { start: lines.start(token.map[0] + 1), end: lines.end(token.map[1]) };
    return [{ ...span, kind: 'layout', content: shapeOf(token) }];
  });
}

function shapeOf({ type, children }: Token): string {
  const inline = (children ?? [])
    .filter((child) => !/^(text|softbreak)$/.test(child.type) && !child.content.startsWith('<!--'))
    .map((child) => child.type);
  return [type, ...inline].join(' ');
}
