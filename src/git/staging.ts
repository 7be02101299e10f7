import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { sum } from '../collections.js';
import { InputError } from '../errors.js';
import { noDrivers, parseCounts, type DiffEntry, type LineCounts } from './diff.js';
import type { Git } from './git.js';
import { stageTree, withIndex } from './scratch-index.js';

export interface Size {
  files: number;
  added: number;
  deleted: number;
  binary: number;
}

export function sizeOfEntries(entries: readonly LineCounts[]): Size {
  return {
    files: entries.length,
    added: sum(entries.map(({ added }) => added)),
    deleted: sum(entries.map(({ deleted }) => deleted)),
    binary: entries.filter(({ binary }) => binary).length,
  };
}

/** Edits to tracked files that are not staged. */
export async function unstagedSize(git: Git): Promise<Size> {
  const records = await git.list(['diff-files', '--numstat', '-z', '--no-renames', ...noDrivers]);
  return sizeOfEntries(records.map(parseCounts));
}

/** Files that are neither tracked nor ignored. */
export function untrackedPaths(git: Git): Promise<string[]> {
  return git.list(['ls-files', '-z', '--others', '--exclude-standard']);
}

/** The tree that each batch of edits gives, on top of the batches before it. No index is touched. */
export function treesOfSteps(
  git: Git,
  base: string,
  batches: readonly (readonly DiffEntry[])[],
): Promise<string[]> {
  return withIndex(git, base, async (indexed) => {
    const trees: string[] = [];
    for (const batch of batches) {
      const gone = batch.flatMap(({ path, oldPath, id }) => (id ? (oldPath ?? []) : path));
      const edits = [...gone.map((path) => ({ path })), ...batch.filter(({ id }) => id)];
      trees.push(await stageTree(indexed, edits));
    }
    return trees;
  });
}

/** Commits the index with the user's identity, signing and hooks. Gives the refusal, if there is one. */
export async function commitIndex(
  git: Git,
  message: string,
  verify = true,
): Promise<string | undefined> {
  const flags = ['--quiet', '--cleanup=whitespace', '--file=-', ...(verify ? [] : ['--no-verify'])];
  // Hooks run their own git commands, and expect patterns to work in them.
  const call = { env: { GIT_LITERAL_PATHSPECS: undefined }, input: message };
  const { code, stderr, stdout } = await git.attempt(['commit', ...flags], call);
  return code === 0 ? undefined : `${stderr}${stdout.toString()}`.trim() || 'a hook failed';
}

export interface StagedCommit {
  message: string;
  /** The tree that the message describes. */
  tree: string;
  /** Opens the user's editor on the message first. */
  edit?: boolean;
}

/** An ordinary `git commit`, with the user's identity, signing and hooks. Gives the new id. */
export async function commitStaged(
  git: Git,
  { message, tree, edit }: StagedCommit,
): Promise<string> {
  if (existsSync(join(git.gitDir, 'MERGE_HEAD'))) {
    throw new InputError(
      'A merge is under way. Conclude it with `git commit`, which names the merge.',
    );
  }
  if ((await git.optional(['write-tree', '--missing-ok'])) !== tree) {
    throw new InputError(
      'The index changed, or is locked, since the message was written. Try again.',
    );
  }
  if (edit) {
    const child = spawn('git', ['commit', '--quiet', '--edit', `--message=${message}`], {
      cwd: git.root,
      stdio: 'inherit',
    });
    const [code] = (await once(child, 'close')) as [number | null];
    if (code !== 0) throw new InputError('Nothing was committed. The change is still staged.');
  } else {
    const reason = await commitIndex(git, message);
    if (reason) {
      throw new InputError(`git refused the commit, and the change is still staged: ${reason}`);
    }
  }
  return git.text(['rev-parse', 'HEAD']);
}
