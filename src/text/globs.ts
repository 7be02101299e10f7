import picomatch from 'picomatch';

function compile(pattern: string): (path: string) => boolean {
  // A backslash before a letter escapes nothing: it is how Windows writes a path.
  const trimmed = pattern.replace(/\\(?=[\p{L}\d_]|$)/gu, '/').replace(/\/+$/, '');
  if (/^\.?$/.test(trimmed)) return () => pattern !== '';
  const rooted = trimmed.includes('/') ? trimmed.replace(/^\.?\//, '') : `**/${trimmed}`;
  const matches = picomatch([rooted, `${rooted}/**`], {
    dot: true,
    noextglob: true,
    nonegate: true,
  });
  return (path) => matches(path);
}

/**
 * Matches repository paths against patterns from settings. As in `.gitignore`, a pattern with no
 * inner slash matches at any depth, a folder matches everything under it, and `!` takes back what
 * earlier patterns matched.
 */
export function globMatcher(patterns: readonly string[]): (path: string) => boolean {
  const rules = patterns.map((pattern) => ({
    excludes: pattern.trim().startsWith('!'),
    matches: compile(pattern.trim().replace(/^!/, '')),
  }));
  return (path) => rules.findLast(({ matches }) => matches(path))?.excludes === false;
}
