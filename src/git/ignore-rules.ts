import { appendFile, mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Git } from './git.js';

/** `path` starts at the root of the work tree. A tracked file is never ignored. */
export function isIgnored(git: Git, path: string): Promise<boolean> {
  return git.succeeds(['check-ignore', '--quiet', '--', `./${path}`], {
    // check-ignore takes plain paths and rejects every pathspec setting.
    env: { GIT_LITERAL_PATHSPECS: undefined },
  });
}

/** Ignores `path` in this clone alone, changing no tracked file. */
export async function excludeLocally(git: Git, path: string): Promise<void> {
  const folder = join(git.commonDir, 'info');
  await mkdir(folder, { recursive: true });
  await appendFile(join(folder, 'exclude'), `\n/${path.replace(/[\\*?[ ]/g, '\\$&')}\n`);
}
