import * as z from 'zod';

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
