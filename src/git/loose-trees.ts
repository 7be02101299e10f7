import { join } from 'node:path';
import { createScratch, removeScratch } from '../system/scratch.js';
import { withGit, type Git } from './git.js';
import { GitError, runGit } from './process.js';

export interface TreeEdit {
  path: string;
  /** Absent for a file to remove. */
  content?: string | Buffer;
  mode?: string;
}

/** An empty repository that lasts until `use` returns, for content that belongs to none. */
export async function withEmptyRepository<Result>(
  use: (git: Git) => Promise<Result>,
): Promise<Result> {
  const folder = await createScratch('sounding-');
  try {
    const args = ['init', '--quiet', '--bare', '--template=', '--', folder];
    const outcome = await runGit(args, { cwd: folder });
    if (outcome.code !== 0) throw new GitError(args, outcome);
    // Named outright, since `safe.bareRepository` can forbid finding it.
    return await withGit(folder, use, { GIT_DIR: folder });
  } finally {
    await removeScratch(folder);
  }
}

/** The tree that `edits` make of `base`. It writes objects, so give it a scratch repository. */
export async function editTree(
  git: Git,
  base: string,
  edits: readonly TreeEdit[],
): Promise<string> {
  const folder = await createScratch('sounding-index-');
  try {
    const env = { GIT_INDEX_FILE: join(folder, 'index') };
    const none = git.emptyTree.replace(/./g, '0');
    let input = '';
    for (const { path, content, mode = '100644' } of edits) {
      const blob =
        content === undefined
          ? undefined
          : await git.text(['hash-object', '-w', '--stdin'], { input: content });
      input += blob ? `${mode} ${blob}\t${path}\0` : `0 ${none}\t${path}\0`;
    }
    await git.bytes(['read-tree', '--no-sparse-checkout', base], { env });
    await git.bytes(['update-index', '-z', '--index-info'], { env, input });
    return await git.text(['write-tree', '--missing-ok'], { env });
  } finally {
    await removeScratch(folder);
  }
}
