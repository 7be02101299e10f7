import { join } from 'node:path';
import { withScratch } from '../system/scratch.js';
import type { Git } from './git.js';

/** With neither `content` nor the `id` of a blob, the file is removed. */
export interface TreeEdit {
  path: string;
  content?: string | Buffer;
  id?: string;
  mode?: string;
}

/** A split index would write into the repository, and a hook would run for an index of ours. */
export const unseen = ['-c', 'core.splitIndex=false', '-c', 'core.hooksPath=/dev/null'];

/** Gives `use` the repository with an index of its own, which starts as the commit or tree `base`. */
export function withIndex<Result>(
  git: Git,
  base: string,
  use: (indexed: Git) => Promise<Result>,
): Promise<Result> {
  return withScratch('sounding-index-', async (folder) => {
    const indexed = git.withEnvironment({ GIT_INDEX_FILE: join(folder, 'index') });
    await indexed.bytes([...unseen, 'read-tree', '--no-sparse-checkout', base]);
    return use(indexed);
  });
}

/** Writes the blobs of `edits`, and gives the lines that `update-index -z --index-info` reads. */
export async function indexInfo(git: Git, edits: readonly TreeEdit[]): Promise<string> {
  const none = git.emptyTree.replace(/./g, '0');
  let info = '';
  for (const { path, content, id, mode = '100644' } of edits) {
    const blob =
      content === undefined
        ? id
        : await git.text(['hash-object', '-w', '--stdin'], { input: content });
    info += blob ? `${mode} ${blob}\t${path}\0` : `0 ${none}\t${path}\0`;
  }
  return info;
}

/** Makes `edits` in the index of `withIndex`, and gives the tree that it then holds. */
export async function stageTree(indexed: Git, edits: readonly TreeEdit[]): Promise<string> {
  const input = await indexInfo(indexed, edits);
  await indexed.bytes([...unseen, 'update-index', '-z', '--index-info'], { input });
  return indexed.text([...unseen, 'write-tree', '--missing-ok']);
}

/** The tree that `edits` make of `base`. It writes objects, and touches no index or work tree. */
export function editTree(git: Git, base: string, edits: readonly TreeEdit[]): Promise<string> {
  return withIndex(git, base, (indexed) => stageTree(indexed, edits));
}
