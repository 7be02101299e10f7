import { unique } from '../collections.js';
import { settingsPaths } from '../config/load.js';
import type { Settings } from '../config/settings.js';
import type { DiffEntry } from '../git/diff.js';
import type { Git } from '../git/git.js';
import { diffsOfCommits, type Step } from '../git/history.js';
import { GitError } from '../git/process.js';
import { describeBlobs, entryType, readSnapshot, Snapshot } from '../git/snapshot.js';
import { ancestorsOf, joinPath } from '../text/paths.js';
import type { ChangedFile } from './change.js';
import { compareTrees, type Trees } from './read-change.js';

export interface CommitFiles<Asked extends Step> {
  step: Asked;
  files: ChangedFile[];
  settings: Settings;
}

/** Each commit's files exactly as a report sees them, from three git calls however many commits there are. */
export async function readCommitFiles<Asked extends Step>(
  git: Git,
  steps: readonly Asked[],
): Promise<CommitFiles<Asked>[]> {
  const diffs = await diffsOfCommits(git, steps).catch((error: unknown) => {
    if (error instanceof GitError) return undefined;
    throw error;
  });
  if (!diffs) return readOneByOne(git, steps);

  const commits = steps.map((step) => {
    const diff = diffs.get(step.id);
    return { step, diff, wanted: wantedFiles(step, diff?.entries ?? []) };
  });
  const names = commits.flatMap(({ wanted }) =>
    Object.values(wanted)
      .flat()
      .flatMap(({ name }) => name ?? []),
  );
  const blobs = await describeBlobs(git, unique(names));

  return Promise.all(
    commits.map(async ({ step, diff, wanted }) => {
      function snapshotOf(side: keyof Trees): Snapshot {
        const files = wanted[side].flatMap(({ path, name = '', mode = '100644' }) => {
          const blob = blobs.get(name);
          return blob ? [[path, { ...blob, mode, type: entryType(mode) }] as const] : [];
        });
        return new Snapshot(step.id, new Map(files), (id) => git.object(id));
      }
      const trees = {
        base: snapshotOf('base'),
        head: snapshotOf('head'),
        trusted: snapshotOf('trusted'),
      };
      return { step, ...(await compareTrees(git, trees, diff)) };
    }),
  );
}

/** The changed files, and those that can decide their kinds, each with git's name for its blob. */
function wantedFiles(
  { id, parent = id }: Step,
  entries: readonly DiffEntry[],
): Record<keyof Trees, { path: string; name?: string; mode?: string }[]> {
  const folders = unique(entries.flatMap(({ path }) => ancestorsOf(path)));
  const steering = [
    ...settingsPaths,
    ...folders.map((folder) => joinPath(folder, '.gitattributes')),
  ];
  return {
    base: entries.map((old) => ({
      path: old.oldPath ?? old.path,
      name: old.oldId,
      mode: old.oldMode,
    })),
    head: entries.map(({ path, id: name, mode }) => ({ path, name, mode })),
    trusted: steering.map((path) => ({ path, name: `${parent}:${path}` })),
  };
}

/** One blob that the repository lacks fails a whole batch; a report's slower way works around it. */
async function readOneByOne<Asked extends Step>(
  git: Git,
  steps: readonly Asked[],
): Promise<CommitFiles<Asked>[]> {
  const commits: CommitFiles<Asked>[] = [];
  for (const step of steps) {
    const { id, parent } = step;
    const [base, head] = await Promise.all([
      readSnapshot(git, parent ?? git.emptyTree),
      readSnapshot(git, id),
    ]);
    const trees = { base, head, trusted: parent ? base : head };
    commits.push({ step, ...(await compareTrees(git, trees)) });
  }
  return commits;
}
