import { diffArrays } from 'diff';

/** The base lines from `start` up to `end` become `lines`. */
export interface Edit {
  start: number;
  end: number;
  lines: string[];
}

export function isSame(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((line, at) => line === b[at]);
}

/** `undefined` past `most` edited lines, since comparing costs the square of their number. */
export function findEdits(base: string[], side: string[], most = 5000): Edit[] | undefined {
  const parts = diffArrays(base, side, { maxEditLength: most });
  if (!parts) return undefined;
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

/** Where there are too many edits to find, all lines count as replaced. */
export function editsOf(base: string[], side: string[]): Edit[] {
  return findEdits(base, side) ?? [{ start: 0, end: base.length, lines: side }];
}
