import { realpathSync } from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import type { Git } from '../../git/git.js';

/** A path as typed in the folder `from`, as one from the repository's root. */
export function fromRoot(git: Git, from: string, typed: string): string {
  const path = isAbsolute(typed) ? typed : resolve(realpathSync(from), typed);
  return relative(git.root, path).replaceAll(sep, '/');
}
