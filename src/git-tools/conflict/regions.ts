/** Each side's lines, with their line ends. */
export interface Region {
  ours: string[];
  base: string[];
  theirs: string[];
}

/** Text that merged cleanly, or a conflict. */
export type Piece = string | Region;

export function splitLines(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** Reads conflict markers of `size` characters. `undefined` when a conflict is left open. */
export function parseConflicts(text: string, size: number): Piece[] | undefined {
  const marker = new RegExp(`^([<|=>])\\1{${size - 1}}(?: |\\r?\\n|$)`);
  const pieces: Piece[] = [];
  let region: Region | undefined;
  let side: keyof Region = 'ours';
  for (const line of splitLines(text)) {
    const mark = marker.exec(line)?.[1];
    if (!region && mark === '<') [region, side] = [{ ours: [], base: [], theirs: [] }, 'ours'];
    else if (!region) pieces.push(line);
    else if (mark === '|' && side === 'ours') side = 'base';
    else if (mark === '=' && side !== 'theirs') side = 'theirs';
    else if (mark === '>' && side === 'theirs') {
      pieces.push(region);
      region = undefined;
    } else region[side].push(line);
  }
  return region ? undefined : pieces;
}

export function joinPieces(
  pieces: readonly Piece[],
  pick: (region: Region) => readonly string[],
): string {
  return pieces.map((piece) => (typeof piece === 'string' ? piece : pick(piece).join(''))).join('');
}
