import * as z from 'zod';
import { globs } from '../../text/globs.js';

const words = z.array(z.string().trim().min(1).max(60)).max(100);

const matcher = {
  words: words.optional().describe('Whole words of a path, plurals included.'),
  paths: globs.optional().describe('Path patterns.'),
};

const category = z.strictObject({
  ...matcher,
  points: z.int().min(0).max(100).optional().describe('Points, earned once per change.'),
});

export const riskSettings = z
  .strictObject({
    fast: z
      .boolean()
      .default(false)
      .describe('Always document at level A. The score is still computed.'),
    categories: z
      .record(z.string(), z.union([z.literal(false), category]))
      .default({})
      .describe('Sensitive areas. A built-in name changes that area, and `false` turns it off.'),
    layers: z
      .record(z.string(), z.union([z.literal(false), z.strictObject(matcher)]))
      .default({})
      .describe('Layers. A built-in name changes that layer, and `false` turns it off.'),
    thresholds: z
      .strictObject({
        B: z.int().min(1).default(7).describe('The lowest total of level B.'),
        C: z.int().min(1).default(14).describe('The lowest total of level C.'),
      })
      .refine(({ B, C }) => B <= C, 'B may not be higher than C')
      .prefault({})
      .describe('Where the levels begin.'),
    size: z
      .strictObject({
        medium: z.int().min(1).default(150).describe('Changed lines that earn 2 points.'),
        high: z.int().min(1).default(500).describe('Changed lines that earn 4 points.'),
        huge: z.int().min(1).default(1500).describe('Changed lines that earn 6 points.'),
      })
      .refine(
        ({ medium, high, huge }) => medium <= high && high <= huge,
        'medium, high and huge must rise',
      )
      .prefault({})
      .describe('Where the size bands begin.'),
  })
  .prefault({})
  .describe('The risk rubric.');

export type RiskSettings = z.infer<typeof riskSettings>;
