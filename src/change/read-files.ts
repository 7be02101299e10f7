import { chunks } from '../collections.js';
import { blobPair, diffEntries, diffHunks, type Diff, type DiffEntry } from '../git/diff.js';
import type { Git } from '../git/git.js';
import type { Hunk } from '../git/hunks.js';
import { entryType } from '../git/snapshot.js';
import { limits } from '../limits.js';
import { count } from '../text/phrases.js';
import type { AttributeLookup } from './attributes.js';
import type { Change, ChangedFile, Skipped } from './change.js';
import { inspectFile, type Verdict } from './inspect-file.js';

type Sides = Pick<Change, 'base' | 'head' | 'kindOf'> & { attributeOf: AttributeLookup };

/** Command lines have a length limit, so named paths are diffed in batches. */
const pathsPerCall = 200;

const notTextReason = 'a version of it is not text in a known encoding, so its lines were not read';

export async function readFiles(
  git: Git,
  sides: Sides,
  known?: Diff,
): Promise<Pick<Change, 'files' | 'ownDocuments' | 'skipped'>> {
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

  const verdicts = new Map<ChangedFile, Verdict>();
  for (const batch of chunks(readable, pathsPerCall)) {
    await Promise.all(
      batch.map(async (file) => {
        file.hunks = hunks.get(blobPair(file)) ?? [];
        verdicts.set(file, await inspectFile(file, sides));
      }),
    );
  }
  const notText = files
    .filter((file) => verdicts.get(file) === 'not-text')
    .map(({ path }) => ({ path, reason: notTextReason }));
  return {
    files: files.filter((file) => verdicts.get(file) !== 'own-document'),
    ownDocuments: files.filter((file) => verdicts.get(file) === 'own-document'),
    skipped: [...skipped, ...notText],
  };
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
      const fate = size > limits.secretBytes ? 'not read' : 'only searched for secrets';
      skipped.push({
        path: file.path,
        reason: `over 2 MB (${(size / 1024 / 1024).toFixed(1)} MB), so its content was ${fate}`,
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
      reason: `the change is larger than ${limit}, so the lines of ${count(left, 'file')} were only searched for secrets`,
    });
  }
  return { readable, skipped, partial: left > 0 };
}

async function hunksOf(git: Git, sides: Sides, files: ChangedFile[]): Promise<Map<string, Hunk[]>> {
  const hunks = new Map<string, Hunk[]>();
  for (const batch of chunks(files, pathsPerCall)) {
    const paths = batch.flatMap((file) => [file.oldPath ?? file.path, file.path]);
    for (const [pair, found] of await diffHunks(git, sides.base.id, sides.head.id, paths))
      hunks.set(pair, found);
  }
  return hunks;
}
