import { append } from '../../../collections.js';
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

/** Changes, newest first, with each path's changes at hand. */
export class Timeline<Change extends Footprint> {
  readonly #byPath = new Map<string, { position: number; change: Change; file: FileFootprint }[]>();

  constructor(changes: readonly Change[]) {
    for (const [position, change] of changes.entries()) {
      for (const file of change.files) append(this.#byPath, file.path, { position, change, file });
    }
  }

  /** The changes to a file at positions `from` up to `to`, across renames and no further than its birth. */
  *changesTo(
    path: string,
    from = 0,
    to = Infinity,
  ): Generator<{ position: number; change: Change; file: FileFootprint }> {
    for (const entry of this.#byPath.get(path) ?? []) {
      if (entry.position < from) continue;
      if (entry.position >= to) return;
      yield entry;
      if (entry.file.oldPath) yield* this.changesTo(entry.file.oldPath, entry.position + 1, to);
      if (entry.file.oldPath || entry.file.status === 'added') return;
    }
  }
}

/**
 * The changes to a file from position `from` on, and whether each touched `ranges`.
 * With `lastWriter`, a line is followed only to the change that last wrote it, as blame does.
 */
export function traceFile<Change extends Footprint>(
  past: Timeline<Change>,
  start: { path: string; ranges: LineRange[]; from: number; to?: number; lastWriter?: boolean },
): Visit<Change>[] {
  let { ranges } = start;
  const visits: Visit<Change>[] = [];
  for (const { position, change, file } of past.changesTo(start.path, start.from, start.to)) {
    const edits = placed(file.edits);
    const hit = ranges.map(([from, to]) => {
      const edit = edits[firstEndingAfter(edits, from - Number(!start.lastWriter))];
      if (!edit || edit.start >= to) return false;
      return start.lastWriter ? edit.end > edit.start : Math.max(edit.end, edit.start + 1) > from;
    });
    visits.push({ change, age: position - start.from, wroteLines: hit.includes(true) });
    if (start.lastWriter) ranges = ranges.filter((_range, index) => !hit[index]);
    ranges = ranges.map(([from, to]) => [
      before(edits, from),
      start.lastWriter ? before(edits, from) + 1 : before(edits, to),
    ]);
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
