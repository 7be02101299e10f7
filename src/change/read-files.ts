import { blobPair, diffEntries, diffHunks, type Diff, type DiffEntry } from '../git/diff.js';
import type { Git } from '../git/git.js';
import { hunkLines, type Hunk } from '../git/hunks.js';
import { entryType } from '../git/snapshot.js';
import { limits } from '../limits.js';
import { count } from '../text/phrases.js';
import type { AttributeLookup } from './attributes.js';
import { pathBefore, type Change, type ChangedFile, type Skipped } from './change.js';
import { isCodePath } from './file-kind.js';
import { declaresGenerated, isOwnDocument } from './generated.js';
import { diffTexts } from './text-diff.js';

type Sides = Pick<Change, 'base' | 'head' | 'kindOf'> & { attributeOf: AttributeLookup };

/** Command lines have a length limit, so named paths are diffed in batches. */
const pathsPerCall = 200;

export async function readFiles(
  git: Git,
  sides: Sides,
  known?: Diff,
): Promise<{ files: ChangedFile[]; skipped: Skipped[] }> {
  const lacking = lackingPaths(sides);
  const entries = known?.entries ?? (await diffEntries(git, sides.base.id, sides.head.id, lacking));
  const files = entries.map((entry): ChangedFile => ({
    ...entry,
    kind: sides.kindOf(entry.path),
    type: entryType(entry.mode ?? entry.oldMode ?? ''),
    hunks: [],
  }));
  const { readable, skipped, partial } = withinLimits(files, sides);
  const hunks =
    known?.hunks ??
    (await (partial
      ? hunksOf(git, sides, readable)
      : diffHunks(git, sides.base.id, sides.head.id, [], lacking)));

  const own = new Set<ChangedFile>();
  for (let start = 0; start < readable.length; start += pathsPerCall) {
    const batch = readable.slice(start, start + pathsPerCall);
    await Promise.all(
      batch.map(async (file) => {
        file.hunks = hunks.get(blobPair(file)) ?? [];
        if ((await inspect(file, sides)) === 'own-document') own.add(file);
      }),
    );
  }
  return { files: files.filter((file) => !own.has(file)), skipped };
}

/** Changed paths whose blob the repository lacks on either side. */
function lackingPaths({ base, head }: Sides): string[] {
  const paths = new Set<string>();
  for (const snapshot of [base, head]) {
    for (const [path, { size }] of snapshot.files) {
      if (size === Infinity && base.files.get(path)?.id !== head.files.get(path)?.id)
        paths.add(path);
    }
  }
  return [...paths];
}

function sizeOf(file: DiffEntry, { base, head }: Sides): number {
  const sizes = [base.files.get(file.oldPath ?? file.path)?.size, head.files.get(file.path)?.size];
  return Math.max(...sizes.map((size) => size ?? 0));
}

function withinLimits(
  files: ChangedFile[],
  sides: Sides,
): { readable: ChangedFile[]; skipped: Skipped[]; partial: boolean } {
  const readable: ChangedFile[] = [];
  const skipped: Skipped[] = [];
  let [bytes, left] = [0, 0];
  for (const file of files.toSorted(
    (a, b) => Number(b.kind === 'source') - Number(a.kind === 'source'),
  )) {
    const size = sizeOf(file, sides);
    if (size === Infinity) {
      skipped.push({ path: file.path, reason: 'its content is missing from this clone' });
    } else if (size > limits.fileBytes) {
      skipped.push({
        path: file.path,
        reason: `over 2 MB (${(size / 1024 / 1024).toFixed(1)} MB), so its content was not read`,
      });
    } else if (readable.length >= limits.changedFiles || bytes + size > limits.changedBytes) {
      left += 1;
    } else {
      bytes += size;
      readable.push(file);
    }
  }
  if (left > 0) {
    const limit = `${count(limits.changedFiles, 'file')} or ${limits.changedBytes / 1024 / 1024} MB`;
    skipped.push({
      reason: `the change is larger than ${limit}, so the lines of ${count(left, 'file')} were not read`,
    });
  }
  return { readable, skipped, partial: left > 0 };
}

async function hunksOf(git: Git, sides: Sides, files: ChangedFile[]): Promise<Map<string, Hunk[]>> {
  const hunks = new Map<string, Hunk[]>();
  for (let start = 0; start < files.length; start += pathsPerCall) {
    const paths = files
      .slice(start, start + pathsPerCall)
      .flatMap((file) => [file.oldPath ?? file.path, file.path]);
    for (const [pair, found] of await diffHunks(git, sides.base.id, sides.head.id, paths))
      hunks.set(pair, found);
  }
  return hunks;
}

/** Corrects what git and the path could not tell, from the file's content. */
async function inspect(
  file: ChangedFile,
  { base, head, attributeOf }: Sides,
): Promise<'own-document' | undefined> {
  if (file.type !== 'file') return undefined;
  const oldPath = pathBefore(file);
  const [before, after] = await Promise.all([
    oldPath === undefined ? '' : base.text(oldPath),
    file.status === 'deleted' ? '' : head.text(file.path),
  ]);
  const retyped = file.oldMode !== undefined && entryType(file.oldMode) !== 'file';

  if (after === undefined || (before === undefined && !retyped)) {
    if (after === undefined && file.kind === 'source' && !isCodePath(file.path))
      file.kind = 'asset';
    return undefined;
  }
  // Git calls UTF-16 and `-diff` files binary, and splits a link that became a file in two.
  if (file.binary || retyped) {
    file.hunks = diffTexts(before ?? '', after);
    file.binary = false;
    file.added = hunkLines(file.hunks, 'added').length;
    file.deleted = hunkLines(file.hunks, 'deleted').length;
  }

  // Both sides must carry a mark, or a change could hide a file by adding one.
  const versions = [
    ...(oldPath === undefined ? [] : [before ?? '']),
    ...(file.status === 'deleted' ? [] : [after]),
  ];
  if (versions.every((text) => isOwnDocument(file.path, text))) return 'own-document';
  const mayBeGenerated =
    file.kind !== 'lock' && attributeOf(file.path, 'linguist-generated') !== false;
  if (mayBeGenerated && versions.every(declaresGenerated)) file.kind = 'generated';
  return undefined;
}
