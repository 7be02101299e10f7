export interface HunkLine {
  type: 'added' | 'deleted' | 'context';
  text: string;
  /** The line's number before the change; for an added line, that of the next old line. */
  oldLine: number;
  /** The line's number after the change; for a deleted line, that of the next new line. */
  newLine: number;
}

export interface Hunk {
  oldStart: number;
  oldLines: number;
  newStart: number;
  newLines: number;
  lines: HunkLine[];
}

const header = /^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/;

/** The hunks of one file's unified diff. Lines outside a hunk are passed over. */
export function parseHunks(diff: string): Hunk[] {
  const hunks: Hunk[] = [];
  let hunk: Hunk | undefined;
  let [oldLine, newLine, oldLeft, newLeft] = [0, 0, 0, 0];

  for (const line of diff.split('\n')) {
    const range = line.startsWith('@@') && header.exec(line);
    if (range) {
      const [oldStart, newStart] = [Number(range[1]), Number(range[3])];
      [oldLeft, newLeft] = [Number(range[2] ?? 1), Number(range[4] ?? 1)];
      // An empty side names the line before the hunk rather than its first line.
      oldLine = oldLeft === 0 ? oldStart + 1 : oldStart;
      newLine = newLeft === 0 ? newStart + 1 : newStart;
      hunk = { oldStart, oldLines: oldLeft, newStart, newLines: newLeft, lines: [] };
      hunks.push(hunk);
      continue;
    }

    const type = lineType(line);
    if (!hunk || !type) continue;
    const [oldStep, newStep] = [Number(type !== 'added'), Number(type !== 'deleted')];
    if (oldStep > oldLeft || newStep > newLeft) continue;
    const text = line.slice(
      line.startsWith('\uFEFF', 1) ? 2 : 1,
      line.endsWith('\r') ? -1 : undefined,
    );
    hunk.lines.push({ type, text, oldLine, newLine });
    oldLine += oldStep;
    oldLeft -= oldStep;
    newLine += newStep;
    newLeft -= newStep;
  }
  return hunks;
}

function lineType(line: string): HunkLine['type'] | undefined {
  if (line.startsWith('+')) return 'added';
  if (line.startsWith('-')) return 'deleted';
  // Mail clients and editors strip the space from an empty context line.
  return line.startsWith(' ') || line === '' || line === '\r' ? 'context' : undefined;
}

export function hunkLines(hunks: readonly Hunk[], type: HunkLine['type']): HunkLine[] {
  return hunks.flatMap((hunk) => hunk.lines.filter((line) => line.type === type));
}

export function countLines(hunks: readonly Hunk[]): { added: number; deleted: number } {
  return { added: hunkLines(hunks, 'added').length, deleted: hunkLines(hunks, 'deleted').length };
}
