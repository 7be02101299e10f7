import { memoize } from '../collections.js';
import { loadSettings } from '../config/load.js';
import type { Settings } from '../config/settings.js';
import type { Diff } from '../git/diff.js';
import type { Git } from '../git/git.js';
import { readCommits } from '../git/log.js';
import { readSnapshot, type Snapshot } from '../git/snapshot.js';
import { limits } from '../limits.js';
import { readAttributes, type AttributeLookup } from './attributes.js';
import type { Change } from './change.js';
import { createClassifier } from './file-kind.js';
import { readFiles } from './read-files.js';
import type { Comparison } from './target.js';

export async function readChange(
  comparison: Comparison,
): Promise<{ change: Change; settings: Settings }> {
  const { git, tip, base: baseId, head: headId, trusted: trustedId, ...identity } = comparison;
  const snapshotOf = memoize((id: string) => readSnapshot(git, id));
  const [base, head, trusted, commits] = await Promise.all([
    snapshotOf(baseId),
    snapshotOf(headId),
    snapshotOf(trustedId),
    tip ? readCommits(git, { head: tip, exclude: identity.baseCommit, most: limits.commits }) : [],
  ]);

  const trees = { base, head, trusted };
  const { settings, ...read } = await compareTrees(git, trees);
  return { change: { ...identity, ...trees, ...read, commits: commits.reverse() }, settings };
}

export type Trees = Pick<Change, 'base' | 'head' | 'trusted'>;

/** The files that differ, as the trusted tree's settings classify them. */
export async function compareTrees(git: Git, { base, head, trusted }: Trees, known?: Diff) {
  const { settings, kindOf, attributeOf } = await readClassifier(trusted);
  return {
    settings,
    kindOf,
    ...(await readFiles(git, { base, head, kindOf, attributeOf }, known)),
  };
}

/** A tree's settings, and the file kinds that follow from them. */
export async function readClassifier(
  trusted: Snapshot,
): Promise<{ settings: Settings; kindOf: Change['kindOf']; attributeOf: AttributeLookup }> {
  const [settings, attributeOf] = await Promise.all([
    loadSettings(trusted),
    readAttributes(trusted),
  ]);
  return { settings, attributeOf, kindOf: createClassifier(settings.files, attributeOf) };
}
