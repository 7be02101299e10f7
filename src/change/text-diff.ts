import { structuredPatch } from 'diff';
import { parseHunks, type Hunk } from '../git/hunks.js';

/** The search is quadratic in the number of edits; past this many, the file counts as rewritten. */
const mostEdits = 3000;

/** Hunks between two texts, for content that git will not compare line by line. */
export function diffTexts(before: string, after: string): Hunk[] {
  const patch = structuredPatch('', '', before, after, '', '', {
    context: 3,
    maxEditLength: mostEdits,
  });
  if (!patch) {
    const [old, next] = [marked('-', before), marked('+', after)];
    return parseHunks(
      [`@@ -${range(1, old.length)} +${range(1, next.length)} @@`, ...old, ...next].join('\n'),
    );
  }
  return patch.hunks.flatMap((hunk) => {
    const header = `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`;
    return parseHunks([header, ...hunk.lines].join('\n'));
  });
}

function marked(sign: string, text: string): string[] {
  const lines = text.split('\n');
  if (lines.at(-1) === '') lines.pop();
  return lines.map((line) => sign + line);
}

function range(start: number, length: number): string {
  return `${length === 0 ? start - 1 : start},${length}`;
}
