import picomatch from 'picomatch';
import * as z from 'zod';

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

const glob = z
  .string()
  .trim()
  .min(1)
  .max(300)
  .refine(
    (pattern) => (pattern.match(/\*+/g) ?? []).length <= 6,
    'a pattern may hold at most 6 wildcards',
  );

const separator = /[,\n](?![^{[]*[}\]])/;

/** `a, b` is two patterns. With no wildcard it may also be one name that holds a comma. */
function split(entry: unknown): unknown[] {
  if (typeof entry !== 'string' || entry.length > 10_000) return [entry];
  const parts = entry.split(separator).filter((part) => part.trim() !== '');
  if (parts.length < 2) return [entry];
  return /[*\n]/.test(entry) || entry.length > 300 ? parts : [...parts, entry];
}

function splitAll(value: unknown): unknown {
  if (Array.isArray(value)) return value.flatMap(split);
  const parts = split(value);
  return parts.length > 1 ? parts : value;
}

/** A list of path patterns. A single pattern may stand without the list. */
export const globs = z.preprocess(
  splitAll,
  z.union([glob.transform((pattern) => [pattern]), z.array(glob).max(200)]),
);

/** Matches `owner/name` against an operator's patterns. GitHub's names ignore case. */
export function matchesRepository(repository: string, patterns: string | string[]): boolean {
  return picomatch.isMatch(repository, patterns, { nocase: true, dot: true });
}
