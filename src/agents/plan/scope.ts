import picomatch from 'picomatch';
import { isWithin } from '../../text/paths.js';
import { everything, lockRoot, normalizeScopeEntry } from './lock-roots.js';

/**
 * Whether a unit with this scope may change a path. Entries start at the repository's root, a
 * folder covers all that is in it, and no scope covers everything. A match never lies outside the
 * scope's lock roots, which is what keeps the units of a wave apart.
 */
export function scopeMatcher(scope: readonly string[] = []): (path: string) => boolean {
  const matchers = scope.filter((entry) => entry.trim() !== '').map(entryMatcher);
  return (path) => matchers.length === 0 || matchers.some((matches) => matches(path));
}

function entryMatcher(entry: string): (path: string) => boolean {
  const pattern = normalizeScopeEntry(entry);
  if (pattern === '') return () => true;
  const root = lockRoot(entry);
  // Parentheses are route groups far more often than they are patterns.
  const glob = pattern.replace(/[()]/g, '\\$&');
  const matches = picomatch([glob, `${glob}/**`], { dot: true, noextglob: true, nonegate: true });
  return (path) =>
    isWithin(path, pattern) || ((root === everything || isWithin(path, root)) && matches(path));
}

/** A scope written on one line. The commas of `{a,b}` belong to the pattern. */
export function splitScope(typed: string): string[] {
  return (typed.match(/(?:\{[^{}\n]*\}|[^,;\n])+/g) ?? [])
    .map((entry) => entry.trim())
    .filter(Boolean);
}
