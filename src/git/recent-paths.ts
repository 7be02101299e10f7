import type { Git } from './git.js';

/** The paths that the latest commits up to `commit` touched, newest first, with repeats. */
export function recentPaths(git: Git, commit: string, commits = 200): Promise<string[]> {
  const flags = ['-z', '--format=', '--name-only', '--no-renames', `--max-count=${commits}`];
  return git.list(['log', ...flags, '--end-of-options', commit, '--']);
}
