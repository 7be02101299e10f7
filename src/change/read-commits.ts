import { unique } from '../collections.js';
import { settingsPaths } from '../config/load.js';
import type { Settings } from '../config/settings.js';
import type { Diff } from '../git/diff.js';
import type { Git } from '../git/git.js';
import { diffsOfCommits, type Step } from '../git/history.js';
import { GitError } from '../git/process.js';
import {
  describeBlobs,
  entryType,
  readSnapshot,
  Snapshot,
  type TreeEntry,
} from '../git/snapshot.js';
import { ancestorsOf, joinPath } from '../text/paths.js';
import type { ChangedFile } from './change.js';
import { readClassifier } from './read-change.js';
import { readFiles } from './read-files.js';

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

  const wanted = steps.flatMap((step) => {
    const entries = diffs.get(step.id)?.entries ?? [];
    const blobs = entries.flatMap(({ id, oldId }) => [id ?? [], oldId ?? []].flat());
    return [
      ...blobs,
      ...steeringPaths(diffs.get(step.id)).map((path) => `${step.parent ?? step.id}:${path}`),
    ];
  });
  const blobs = await describeBlobs(git, unique(wanted));

  return Promise.all(
    steps.map((step) => {
      const diff = diffs.get(step.id);
      const [base, head, trusted] = [
        new Map<string, TreeEntry>(),
        new Map<string, TreeEntry>(),
        new Map<string, TreeEntry>(),
      ];
      function note(files: Map<string, TreeEntry>, path: string, name = '', mode = '100644'): void {
        const blob = blobs.get(name);
        if (blob) files.set(path, { ...blob, mode, type: entryType(mode) });
      }
      function snapshotOf(files: Map<string, TreeEntry>): Snapshot {
        return new Snapshot(step.id, files, (id) => git.object(id));
      }
      for (const entry of diff?.entries ?? []) {
        note(base, entry.oldPath ?? entry.path, entry.oldId, entry.oldMode);
        note(head, entry.path, entry.id, entry.mode);
      }
      for (const path of steeringPaths(diff))
        note(trusted, path, `${step.parent ?? step.id}:${path}`);
      return readSides(
        git,
        step,
        { base: snapshotOf(base), head: snapshotOf(head), trusted: snapshotOf(trusted) },
        diff,
      );
    }),
  );
}

/** The files that can decide the kind of a changed path. */
function steeringPaths(diff: Diff | undefined): string[] {
  const folders = unique((diff?.entries ?? []).flatMap(({ path }) => ancestorsOf(path)));
  return [...settingsPaths, ...folders.map((folder) => joinPath(folder, '.gitattributes'))];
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
    commits.push(await readSides(git, step, { base, head, trusted: parent ? base : head }));
  }
  return commits;
}

async function readSides<Asked extends Step>(
  git: Git,
  step: Asked,
  { base, head, trusted }: Record<'base' | 'head' | 'trusted', Snapshot>,
  diff?: Diff,
): Promise<CommitFiles<Asked>> {
  const { settings, ...classifier } = await readClassifier(trusted);
  const { files } = await readFiles(git, { base, head, ...classifier }, diff);
  return { step, files, settings };
}
