import { diffArrays } from 'diff';

/** The base lines from `start` up to `end` become `lines`. */
export interface Edit {
  start: number;
  end: number;
  lines: string[];
}

/** Comparing costs the square of this. Past it, all lines count as replaced. */
const longestEdit = 5000;

export function isSame(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((line, at) => line === b[at]);
}

export function editsOf(base: string[], side: string[]): Edit[] {
  const parts = diffArrays(base, side, { maxEditLength: longestEdit });
  if (!parts) return [{ start: 0, end: base.length, lines: side }];
  const edits: Edit[] = [];
  let at = 0;
  let open: Edit | undefined;
  for (const { added, removed, value } of parts) {
    if (!added && !removed) open = undefined;
    else if (!open) edits.push((open = { start: at, end: at, lines: [] }));
    if (added) open?.lines.push(...value);
    else at += value.length;
    if (open) open.end = at;
  }
  return edits;
}
