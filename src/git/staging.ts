import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../errors.js';
import { createScratch, removeScratch } from '../system/scratch.js';
import type { DiffEntry } from './diff.js';
import type { Git } from './git.js';

export interface Size {
  files: number;
  added: number;
  deleted: number;
  binary: number;
}

export function sizeOfEntries(
  entries: readonly Pick<DiffEntry, 'added' | 'deleted' | 'binary'>[],
): Size {
  const size = { files: entries.length, added: 0, deleted: 0, binary: 0 };
  for (const { added, deleted, binary } of entries) {
    size.added += added;
    size.deleted += deleted;
    size.binary += Number(binary);
  }
  return size;
}

/** Edits to tracked files that are not staged. */
export async function unstagedSize(git: Git): Promise<Size> {
  const flags = ['--numstat', '-z', '--no-renames', '--no-ext-diff', '--no-textconv'];
  const records = (await git.text(['diff-files', ...flags])).split('\0').filter(Boolean);
  return sizeOfEntries(
    records.map((record) => {
      const [added, deleted] = record.split('\t', 2);
      return { added: Number(added) || 0, deleted: Number(deleted) || 0, binary: added === '-' };
    }),
  );
}

/** Files that are neither tracked nor ignored. */
export async function untrackedPaths(git: Git): Promise<string[]> {
  const listing = await git.text(['ls-files', '-z', '--others', '--exclude-standard']);
  return listing.split('\0').filter(Boolean);
}

/** The tree that each batch of edits gives, on top of the batches before it. No index is touched. */
export async function treesOfSteps(
  git: Git,
  base: string,
  batches: readonly (readonly DiffEntry[])[],
): Promise<string[]> {
  const folder = await createScratch('sounding-index-');
  const env = { GIT_INDEX_FILE: join(folder, 'index') };
  const quiet = ['-c', 'core.splitIndex=false', '-c', 'core.hooksPath=/dev/null'];
  const none = git.emptyTree.replace(/./g, '0');
  try {
    await git.bytes([...quiet, 'read-tree', '--no-sparse-checkout', base], { env });
    const trees: string[] = [];
    for (const batch of batches) {
      const gone = batch.flatMap(({ path, oldPath, id }) => (id ? (oldPath ?? []) : path));
      const input = [
        ...gone.map((path) => `0 ${none}\t${path}\0`),
        ...batch.flatMap(({ path, mode, id }) => (id ? `${mode} ${id}\t${path}\0` : [])),
      ].join('');
      await git.bytes([...quiet, 'update-index', '-z', '--index-info'], { env, input });
      trees.push(await git.text([...quiet, 'write-tree', '--missing-ok'], { env }));
    }
    return trees;
  } finally {
    await removeScratch(folder);
  }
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
    // Hooks run their own git commands, and expect patterns to work in them.
    const call = { env: { GIT_LITERAL_PATHSPECS: undefined }, input: message };
    const outcome = await git.attempt(
      ['commit', '--quiet', '--cleanup=whitespace', '--file=-'],
      call,
    );
    if (outcome.code !== 0) {
      const reason = `${outcome.stderr}${outcome.stdout.toString()}`.trim() || 'a hook failed';
      throw new InputError(`git refused the commit, and the change is still staged: ${reason}`);
    }
  }
  return git.text(['rev-parse', 'HEAD']);
}
