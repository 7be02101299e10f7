import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../errors.js';
import type { Git } from './git.js';
import { GitError } from './process.js';
import { resolveCommit } from './refs.js';

export interface Stage {
  mode: string;
  id: string;
}

/** A side that does not have the file is absent. */
export interface Unmerged {
  path: string;
  base?: Stage;
  ours?: Stage;
  theirs?: Stage;
}

export type OperationKind = 'merge' | 'rebase' | 'cherry-pick' | 'revert';

export interface Operation {
  kind: OperationKind;
  /** Commit ids. */
  ours: string;
  theirs: string;
}

const stageNames = ['base', 'ours', 'theirs'] as const;

function parseUnmerged(records: readonly string[]): Unmerged[] {
  const files = new Map<string, Unmerged>();
  for (const record of records) {
    const [, mode = '', id = '', stage, path = ''] =
      /^(\d+) (\w+) ([123])\t([^]+)$/.exec(record) ?? [];
    const side = stageNames[Number(stage) - 1];
    if (side) files.set(path, { ...files.get(path), path, [side]: { mode, id } });
  }
  return [...files.values()];
}

export async function unmergedFiles(git: Git): Promise<Unmerged[]> {
  return parseUnmerged(await git.list(['ls-files', '--unmerged', '-z']));
}

/** None after `git stash pop`, `git am` or `git merge --squash`, which record no other side. */
export async function currentOperation(git: Git): Promise<Operation | undefined> {
  const isRebasing = ['rebase-merge', 'rebase-apply'].some((name) =>
    existsSync(join(git.gitDir, name)),
  );
  const heads: [OperationKind, string][] = [
    ['merge', 'MERGE_HEAD'],
    ['rebase', 'REBASE_HEAD'],
    ['cherry-pick', 'CHERRY_PICK_HEAD'],
    ['revert', 'REVERT_HEAD'],
  ];
  for (const [kind, head] of heads) {
    // REBASE_HEAD can outlive its rebase.
    if (kind === 'rebase' && !isRebasing) continue;
    const theirs = await resolveCommit(git, head);
    const ours = theirs && (await resolveCommit(git, 'HEAD'));
    if (theirs && ours) return { kind, ours, theirs };
  }
  return undefined;
}

/** What a merge would leave unmerged. It writes objects, so give it a scratch repository. */
export async function conflictsOfMerge(
  git: Git,
  ours: string,
  theirs: string,
): Promise<Unmerged[]> {
  const args = ['merge-tree', '--write-tree', '--no-messages', '-z', ours, theirs];
  const outcome = await git.attempt(args);
  const [tree, ...records] = outcome.stdout.toString().split('\0');
  if (outcome.code <= 1 && tree) return parseUnmerged(records);
  if (!outcome.stderr.includes('usage: git merge-tree')) throw new GitError(args, outcome);
  throw new InputError('Merging without a work tree needs git 2.38 or later. Upgrade git.');
}

/** Longer than any line of `=` that a file is likely to hold. */
export const markerSize = 131;

/** The three-way merge with each conflict's base shown, as latin1 so that every byte survives. */
export async function mergeContents(
  git: Git,
  contents: Record<(typeof stageNames)[number], Buffer>,
  folder: string,
): Promise<string | undefined> {
  const order = ['ours', 'base', 'theirs'] as const;
  for (const side of order) await writeFile(join(folder, side), contents[side]);
  const flags = ['--stdout', '--diff3', `--marker-size=${markerSize}`];
  const outcome = await git.attempt([
    'merge-file',
    ...flags,
    ...order.map((side) => join(folder, side)),
  ]);
  // The exit code counts the conflicts, up to 127. Past that it is a refusal, as of binary files.
  return outcome.code > 127 ? undefined : outcome.stdout.toString('latin1');
}
