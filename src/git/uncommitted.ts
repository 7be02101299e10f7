import { existsSync } from 'node:fs';
import { cp, mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../errors.js';
import { createScratch, removeScratch } from '../system/scratch.js';
import type { Git } from './git.js';
import { unseen } from './scratch-index.js';

/**
 * Turns the work tree (with new files that are not ignored) or the index into a tree object. The
 * index copy and the objects go to a scratch folder, so the repository stays as it was, and only
 * the returned `git` can read them.
 */
export async function captureUncommitted(
  git: Git,
  source: 'work-tree' | 'index',
): Promise<{ git: Git; tree: string }> {
  if (git.bare) {
    throw new InputError(
      'A bare repository has no uncommitted changes. Name a commit, branch or range.',
    );
  }
  const scratch = await createScratch('sounding-');
  git.onClose(() => removeScratch(scratch));
  await mkdir(join(scratch, 'objects'));

  const index = await git.pathOf('index');
  // Git trusts cached file times only if they are older than the index, so its time must carry over.
  if (existsSync(index)) await cp(index, join(scratch, 'index'), { preserveTimestamps: true });

  const overlay = git.withEnvironment({
    GIT_INDEX_FILE: join(scratch, 'index'),
    GIT_OBJECT_DIRECTORY: join(scratch, 'objects'),
    GIT_ALTERNATE_OBJECT_DIRECTORIES: JSON.stringify(join(git.commonDir, 'objects')),
  });
  const settings = [...unseen, '-c', 'core.safecrlf=false'];
  if (source === 'work-tree') {
    // A nested repository with no commit cannot be added, and must not stop the rest.
    const outcome = await overlay.attempt([...settings, 'add', '--all', '--ignore-errors']);
    if (outcome.code > 1 || outcome.stderr.includes('Permission denied')) {
      throw new InputError(`The work tree could not be read: ${outcome.stderr.trim()}`);
    }
  }
  const tree = await overlay.optional([...settings, 'write-tree', '--missing-ok']);
  if (!tree)
    throw new InputError('The index has unresolved conflicts. Resolve and stage them first.');
  return { git: overlay, tree };
}
