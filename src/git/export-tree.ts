import { join } from 'node:path';
import type { Git } from './git.js';

/** Writes the files of a commit or tree under the empty `folder`, and returns where they are. */
export async function exportTree(git: Git, id: string, folder: string): Promise<string> {
  const env = { GIT_INDEX_FILE: join(folder, 'index') };
  const files = join(folder, 'tree');
  await git.bytes(['read-tree', '--no-sparse-checkout', id], { env });
  await git.bytes(['checkout-index', '--all', `--prefix=${files}/`], { env });
  return files;
}
