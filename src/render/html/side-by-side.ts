import type { Hunk, HunkLine } from '../../git/hunks.js';
import { truncate } from '../../text/phrases.js';
import { escapeTerminal } from '../escape.js';
import { highlightLines, markRange } from './highlight.js';

interface Cell {
  type: HunkLine['type'];
  number: number;
  text: string;
  html: string;
}

export interface Row {
  before?: Cell;
  after?: Cell;
}

const longestLine = 400;

/** A hunk as rows with the old line beside the new. */
export function sideBySide(hunk: Hunk, path: string, redact: (text: string) => string): Row[] {
  function cells(hidden: HunkLine['type'], number: 'oldLine' | 'newLine'): Cell[] {
    const lines = hunk.lines.filter((line) => line.type !== hidden);
    // Masking comes before shortening, which could leave half of a secret.
    const texts = redact(lines.map((line) => line.text).join('\n'))
      .split('\n')
      .map((text) => escapeTerminal(truncate(text, longestLine)));
    const html = highlightLines(texts, path);
    return lines.map((line, index) => ({
      type: line.type,
      number: line[number],
      text: texts[index] ?? '',
      html: html[index] ?? '',
    }));
  }

  const [olds, news] = [cells('added', 'oldLine'), cells('deleted', 'newLine')];
  const rows: Row[] = [];
  while (olds.length > 0 || news.length > 0) {
    const [isDeleted, isAdded] = [olds[0]?.type === 'deleted', news[0]?.type === 'added'];
    const before = isDeleted || !isAdded ? olds.shift() : undefined;
    const after = isAdded || !isDeleted ? news.shift() : undefined;
    if (isDeleted && isAdded && before && after) markDifference(before, after);
    rows.push({ before, after });
  }
  return rows;
}

/** Marks the words between what two similar lines share at their start and at their end. */
function markDifference(before: Cell, after: Cell): void {
  const [a = [], b = []] = [before, after].map(({ text }) => text.match(/\w+|[^]/gu) ?? []);
  const shortest = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < shortest && a[head] === b[head]) head += 1;
  while (head + tail < shortest && a.at(-1 - tail) === b.at(-1 - tail)) tail += 1;
  const [prefix, suffix] = [a.slice(0, head).join(''), a.slice(a.length - tail).join('')];
  const shared = (prefix + suffix).trim().length;
  if (shared <= Math.min(before.text.trim().length, after.text.trim().length) / 3) return;
  for (const cell of [before, after]) {
    cell.html = markRange(cell.html, prefix.length, cell.text.length - suffix.length);
  }
}
