import type { Edit, FileFootprint, Footprint } from './footprint.js';

/** Half open: from `start` up to `end`. */
export type LineRange = [start: number, end: number];

export interface Visit<Change> {
  change: Change;
  /** How many changes ago. */
  age: number;
  /** Whether it wrote any of the lines. */
  wroteLines: boolean;
}

const indexes = new WeakMap<Footprint, Map<string, FileFootprint>>();

export function fileIn(change: Footprint, path: string): FileFootprint | undefined {
  const index = indexes.get(change) ?? new Map(change.files.map((file) => [file.path, file]));
  indexes.set(change, index);
  return index.get(path);
}

/**
 * The earlier changes to a file, newest first and across renames, and whether each touched `ranges`.
 * With `lastWriter`, a line is followed only to the change that last wrote it, as blame does.
 */
export function traceFile<Change extends Footprint>(
  past: readonly Change[],
  start: { path: string; ranges: LineRange[]; lastWriter?: boolean },
): Visit<Change>[] {
  let { path, ranges } = start;
  const visits: Visit<Change>[] = [];
  for (const [age, change] of past.entries()) {
    const file = fileIn(change, path);
    if (!file) continue;
    const edits = placed(file.edits);
    const hit = ranges.map(([from, to]) => {
      const edit = edits[firstEndingAfter(edits, from - Number(!start.lastWriter))];
      if (!edit || edit.start >= to) return false;
      return start.lastWriter ? edit.end > edit.start : Math.max(edit.end, edit.start + 1) > from;
    });
    visits.push({ change, age, wroteLines: hit.includes(true) });
    if (file.status === 'added') break;
    if (start.lastWriter) ranges = ranges.filter((_range, index) => !hit[index]);
    ranges = ranges.map(([from, to]) => [
      before(edits, from),
      start.lastWriter ? before(edits, from) + 1 : before(edits, to),
    ]);
    path = file.oldPath ?? path;
  }
  return visits;
}

/** An edit in the line numbers of the file that it produced. */
interface PlacedEdit {
  start: number;
  end: number;
  oldStart: number;
  oldLength: number;
}

function placed(edits: readonly Edit[]): PlacedEdit[] {
  let shift = 0;
  return edits.map(([oldStart, oldLength, length]) => {
    const start = oldStart + shift;
    shift += length - oldLength;
    return { start, end: start + length, oldStart, oldLength };
  });
}

function firstEndingAfter(edits: readonly PlacedEdit[], line: number): number {
  let [low, high] = [0, edits.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((edits[middle]?.end ?? 0) > line) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Where `line` was before the edits. */
function before(edits: readonly PlacedEdit[], line: number): number {
  const index = firstEndingAfter(edits, line);
  const [previous, next] = [edits[index - 1], edits[index]];
  if (next && next.start <= line)
    return next.oldStart + Math.min(line - next.start, next.oldLength);
  return previous ? previous.oldStart + previous.oldLength + line - previous.end : line;
}
