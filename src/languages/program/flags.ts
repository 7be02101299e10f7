import type { Flag } from '../../readers/declarations.js';
import { valueOf, type Term } from './term.js';

/** The flag that `spellings` such as `-p, --port <number>` declare, if they do. */
export function flagOf(
  at: Term,
  spellings: readonly string[],
  traits: { command?: string; required?: boolean; fallback?: Term } = {},
): Flag[] {
  const written = spellings.flatMap((it) => it.match(/(?<=^|[\s,|/])--?[\w?][\w.-]*/g) ?? []);
  const names = written.toSorted((a, b) => Number(b.startsWith('--')) - Number(a.startsWith('--')));
  if (names.length === 0) return [];
  const required = traits.required && !traits.fallback;
  // A switch is off unless it is given.
  const fallback = valueOf(traits.fallback)?.replace(/^false$/i, '') || undefined;
  return [{ names, line: at.line, command: traits.command, required, fallback }];
}

export function dashed(name: string): string {
  return name.length === 1 ? `-${name}` : `--${name}`;
}

export function kebab(name: string): string {
  return name
    .replace(/([a-z\d])([A-Z])/g, '$1-$2')
    .replaceAll('_', '-')
    .toLowerCase();
}
