import { applyPatch, reversePatch, type StructuredPatch } from 'diff';
import { InputError } from '../errors.js';
import type { Git } from '../git/git.js';
import type { Snapshot } from '../git/snapshot.js';
import { limits } from '../limits.js';
import { decodeText } from '../text/decode.js';
import type { Skipped } from './change.js';
import type { FilePatch } from './patch-text.js';

/** One file's two versions. A side that does not exist has no path. */
export interface Sides {
  oldPath?: string;
  newPath?: string;
  before: string;
  after: string;
  oldMode?: string;
  newMode?: string;
}

export interface RecoveredPatch {
  files: Sides[];
  skipped: Skipped[];
  /** Whether the patch belongs to the repository at hand. */
  belongs: boolean;
}

/** Finds the whole files that a patch is about, or else makes do with the lines that it shows. */
export async function recoverSides(
  patches: readonly FilePatch[],
  git: Git,
  tree: Snapshot,
): Promise<RecoveredPatch> {
  const files: Sides[] = [];
  const skipped: Skipped[] = [];
  let [found, missing] = [0, 0];
  for (const file of patches) {
    const { oldPath, newPath, patch } = file;
    const path = newPath ?? oldPath;
    const earlier = oldPath && !patch.isCopy && files.find((sides) => sides.newPath === oldPath);
    if (patch.isBinary) {
      skipped.push({ path, reason: 'binary, so the patch does not show it' });
    } else if (earlier) {
      const after = applyPatch(earlier.after, patch);
      if (after !== false) Object.assign(earlier, { newPath, after });
      else
        skipped.push({
          path,
          reason: 'a further patch of this file does not follow from the first',
        });
    } else {
      const whole = oldPath === undefined ? undefined : await wholeFiles(file, git, tree);
      if (whole) found += 1;
      else if (oldPath !== undefined) missing += 1;
      if (!whole && !isComplete(file)) {
        skipped.push({ path, reason: 'only the lines that the patch shows could be read' });
      }
      const { oldMode, newMode } = patch;
      const texts = whole ?? { before: fragment(patch, '-'), after: fragment(patch, '+') };
      files.push({
        oldPath: patch.isCopy ? undefined : oldPath,
        newPath,
        oldMode,
        newMode,
        ...texts,
      });
    }
  }
  return { files, skipped, belongs: found > 0 || missing === 0 };
}

/** The patch may be applied already, so the tree can hold either side. */
async function wholeFiles(
  { oldPath, newPath, oldBlob, patch }: FilePatch,
  git: Git,
  tree: Snapshot,
) {
  const blob = oldBlob === undefined ? undefined : await git.object(oldBlob);
  for (const before of [blob && decodeText(blob), await tree.text(oldPath ?? '')]) {
    const after = before !== undefined && applyPatch(before, patch);
    if (before !== undefined && after !== false) return { before, after };
  }
  const after = await tree.text(newPath ?? '');
  const before = after !== undefined && applyPatch(after, reversePatch(patch));
  return after !== undefined && before !== false ? { before, after } : undefined;
}

/** A single hunk from the first line that runs out of context has reached the file's end. */
function isComplete({ oldPath, newPath, patch }: FilePatch): boolean {
  if (oldPath === undefined || newPath === undefined) return true;
  const [hunk, ...others] = patch.hunks;
  if (!hunk || others.length > 0 || hunk.oldStart > 1) return false;
  const trailing = hunk.lines.length - 1 - hunk.lines.findLastIndex((line) => /^[-+]/.test(line));
  return trailing < 3;
}

/** One side of the hunks, each line at its own number, with blank lines between. */
function fragment({ hunks }: StructuredPatch, sign: '-' | '+'): string {
  let [text, lineCount] = ['', 0];
  for (const hunk of hunks) {
    const start = sign === '-' ? hunk.oldStart : hunk.newStart;
    if (start > limits.fileBytes) {
      throw new InputError(
        `A hunk starts at line ${start}, past any file that can be read. Check the patch.`,
      );
    }
    const lines = hunk.lines.filter((line) => line === '' || line[0] === ' ' || line[0] === sign);
    const gap = Math.max(0, start - 1 - lineCount);
    text += '\n'.repeat(gap) + lines.map((line) => `${line.slice(1)}\n`).join('');
    lineCount += gap + lines.length;
  }
  return text;
}
