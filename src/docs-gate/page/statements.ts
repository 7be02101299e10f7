import type { Span } from './spans.js';

const opening = /(?<=^|\n *\n)(?:import|export)[ {*]/g;
const signs =
  /\\.|(?<!\w)(["'])(?:\\.|(?!\1)[^\\\n])*\1|(?<!:)\/\/.*|`[^`]*`|[[\]{}()]|\n[ \t]*(?=\n)|$/g;

/** The imports and exports of MDX. One goes on past a blank line while a bracket is open. */
export function findStatements(markup: string): Span[] {
  const spans: Span[] = [];
  const scanner = new RegExp(opening);
  let isBroken = false;
  for (let match = scanner.exec(markup); match; match = scanner.exec(markup)) {
    const start = match.index;
    const end: number | undefined = isBroken ? undefined : balancedEnd(markup, start);
    // One that never ends is for the syntax check to report, and takes only its paragraph.
    isBroken = end === undefined;
    scanner.lastIndex = end ?? start + markup.slice(start).search(/\n[ \t]*\n|$/);
    spans.push({ start, end: scanner.lastIndex });
  }
  return spans;
}

function balancedEnd(markup: string, start: number): number | undefined {
  let depth = 0;
  for (const { 0: sign, index } of markup.slice(start).matchAll(signs)) {
    if (/^[[{(]$/.test(sign)) depth += 1;
    else if (/^[\]})]$/.test(sign)) depth -= 1;
    else if (depth <= 0 && sign.trim() === '') return start + index;
  }
  return undefined;
}
