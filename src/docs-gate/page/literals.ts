import type { Blocks } from './blocks.js';
import type { Dialect } from './dialects.js';
import type { Lines, Span } from './spans.js';

/** Inline stretches in which Markdown means nothing. */
export interface Literals {
  code: Span[];
  comments: Span[];
  math: Span[];
}

const opener = new RegExp(
  [
    /\\[^\n]|\{`|`+|<!--|\{\/\*|\$\$?/,
    /<(?<element>pre|script|style|code|textarea|PRE|CODE)(?=[\s>])(?![^<>]{0,500}\/>)/,
    /\{\{[<%] *(?<shortcode>highlight|code|mermaid|katex|math|comment)(?=[\s>%])(?![^\n]{0,500}\/[>%]\}\})/,
    /\{%-? *(?<liquid>highlight|codeblock|comment)\b/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);
const inlineMath = /\$(?=[^$\n]{0,200}[\\{<^_])[^\s$][^$\n]{0,200}(?<!\s)\$(?!\d)/y;

/** `text` has its code blocks masked. Whichever literal opens first wins, as in the renderers. */
export function findLiterals(
  text: string,
  lines: Lines,
  blocks: Blocks,
  dialect: Dialect,
): Literals {
  const literals: Literals = { code: [], comments: [], math: [] };
  const scanner = new RegExp(opener);
  const absent = new Set<string>();

  /** `closer` is a pattern. */
  function endOf(closer: string): number | undefined {
    if (absent.has(closer)) return undefined;
    const search = Object.assign(new RegExp(closer, 'g'), { lastIndex: scanner.lastIndex });
    if (search.test(text)) return search.lastIndex;
    absent.add(closer);
    return undefined;
  }

  function take(spans: Span[], start: number, end: number | undefined): void {
    if (end === undefined) return;
    spans.push({ start, end });
    scanner.lastIndex = end;
  }

  for (let match = scanner.exec(text); match; match = scanner.exec(text)) {
    const [mark] = match;
    const { element, shortcode, liquid } = match.groups ?? {};
    const start = match.index;
    if (mark.startsWith('`')) {
      const line = lines.at(start);
      const limit = blocks.paragraphEnds.get(line) ?? lines.end(line);
      take(literals.code, start, codeSpanEnd(text, mark.length, scanner.lastIndex, limit));
    } else if (mark === '{`') {
      // A JavaScript template, unlike a code span, may hold blank lines.
      const end = dialect === 'mdx' ? endOf('(?<!\\\\)`') : undefined;
      scanner.lastIndex = start + 1;
      take(literals.code, start + 1, end);
    } else if (mark === '<!--') {
      take(literals.comments, start, endOf('-->'));
    } else if (mark === '{/*') {
      take(literals.comments, start, endOf('\\*/ *\\}'));
    } else if (element) {
      take(literals.code, start, endOf(`</${element}>`));
    } else if (shortcode ?? liquid) {
      const closer = shortcode
        ? `\\{\\{[<%] */ *${shortcode} *[>%]\\}\\}`
        : `\\{%-? *end${liquid} *-?%\\}`;
      const spans = (shortcode ?? liquid) === 'comment' ? literals.comments : literals.code;
      take(spans, start, endOf(closer));
    } else if (mark === '$$') {
      const end = endOf('\\$\\$');
      if (end && !text.slice(start, end).includes('\n\n')) take(literals.math, start, end);
    } else if (mark === '$') {
      inlineMath.lastIndex = start;
      const formula = inlineMath.exec(text)?.[0];
      if (formula && !/`|\]\(/.test(formula)) take(literals.math, start, inlineMath.lastIndex);
    }
  }
  return literals;
}

function codeSpanEnd(text: string, ticks: number, from: number, limit: number): number | undefined {
  let run = 0;
  for (let at = from; at <= limit; at++) {
    if (at < limit && text[at] === '`') run += 1;
    else if (run === ticks) return at;
    else run = 0;
  }
  return undefined;
}
