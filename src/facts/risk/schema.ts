import * as z from 'zod';

export const levels = ['A', 'B', 'C'] as const;
export const levelSchema = z.enum(levels);
export type Level = z.infer<typeof levelSchema>;

export const riskSchema = z.object({
  path: z.int(),
  layers: z.int(),
  magnitude: z.int(),
  total: z.int(),
  level: levelSchema,
  /** The names of the hard rules that hold. */
  overrides: z.array(z.string()),
  /** The level that the total alone gives. */
  scoredLevel: levelSchema,
  fast: z.boolean(),
  /** Changed lines of source and configuration. */
  lines: z.int(),
  categories: z.array(
    z.object({
      name: z.string(),
      points: z.int(),
      files: z.array(z.object({ path: z.string(), matched: z.string() })),
    }),
  ),
  touchedLayers: z.array(z.object({ name: z.string(), files: z.array(z.string()) })),
  hardRules: z.array(
    z.object({ rule: z.string(), level: levelSchema, files: z.array(z.string()) }),
  ),
});
export type Risk = z.infer<typeof riskSchema>;
/** What the rubric gives. The level follows from it and from the findings. */
export type Score = Omit<Risk, 'level'>;

export const likelihoodSchema = z.object({
  /** From 0 to 1: how much the change resembles those that later needed a fix. */
  score: z.number(),
  /** From 0 to 100, among the repository's recent changes; null with too little history. */
  percentile: z.number().nullable(),
  reasons: z.array(z.string()),
  /** How many earlier commits the figures rest on. */
  commits: z.int(),
  hotspots: z.array(z.object({ path: z.string(), changes: z.int(), fixes: z.int() })),
  /** Files that nearly always change with a changed file, and are missing from this change. */
  missingCompanions: z.array(
    z.object({ path: z.string(), with: z.string(), together: z.int(), of: z.int() }),
  ),
  note: z.string().optional(),
});
export type Likelihood = z.infer<typeof likelihoodSchema>;
