import type { Git } from './git.js';

/** The paths that the latest commits up to `commit` touched, newest first, with repeats. */
export async function recentPaths(git: Git, commit: string, commits = 200): Promise<string[]> {
  const listing = await git.text([
    'log',
    '-z',
    '--format=',
    '--name-only',
    '--no-renames',
    `--max-count=${commits}`,
    '--end-of-options',
    commit,
    '--',
  ]);
  return listing.split('\0').filter(Boolean);
}
