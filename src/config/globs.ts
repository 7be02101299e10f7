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

/** A list of path patterns. A single pattern may stand without the list. */
export const globs = z.union([glob.transform((pattern) => [pattern]), z.array(glob).max(200)]);
