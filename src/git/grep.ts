import type { Git } from './git.js';

/** The text files of `commit` that hold one of `words` as a whole word. */
export async function filesWithWords(
  git: Git,
  commit: string,
  words: readonly string[],
): Promise<string[]> {
  if (words.length === 0) return [];
  const flags = ['-l', '-z', '-I', '-w', '-F', '--no-color', '--no-textconv', '--full-name'];
  const patterns = words.flatMap((word) => ['-e', word]);
  const listing = (await git.optional(['grep', ...flags, ...patterns, commit, '--'])) ?? '';
  return listing
    .split('\0')
    .filter(Boolean)
    .map((entry) => entry.slice(commit.length + 1));
}
