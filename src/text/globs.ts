import picomatch from 'picomatch';

/**
 * Matches repository paths against patterns from settings. As in `.gitignore`, a pattern with no
 * inner slash matches at any depth, and a folder matches everything under it.
 */
export function globMatcher(patterns: readonly string[]): (path: string) => boolean {
  if (patterns.length === 0) return () => false;
  const globs = patterns.flatMap((pattern) => {
    const trimmed = pattern.trim().replace(/\/+$/, '');
    const rooted = trimmed.includes('/') ? trimmed.replace(/^\.?\//, '') : `**/${trimmed}`;
    return [rooted, `${rooted}/**`];
  });
  const matches = picomatch(globs, { dot: true, noextglob: true, nonegate: true });
  return (path) => matches(path);
}
