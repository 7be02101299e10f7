import * as z from 'zod';
import { globs } from '../text/globs.js';
import { docsSettings } from './sections/docs.js';
import { documentsSettings } from './sections/documents.js';
import { gitSettings } from './sections/git.js';
import { notionSettings } from './sections/notion.js';
import { reviewSettings } from './sections/review.js';
import { riskSettings } from './sections/risk.js';
import { wavesSettings } from './sections/waves.js';

const filesSettings = z
  .strictObject({
    source: globs.optional().describe('Paths to treat as source.'),
    test: globs.optional().describe('Paths to treat as tests.'),
    docs: globs.optional().describe('Paths to treat as docs.'),
    config: globs.optional().describe('Paths to treat as configuration.'),
    lock: globs.optional().describe('Paths to treat as lock files.'),
    generated: globs.optional().describe('Paths to treat as generated.'),
    asset: globs.optional().describe('Paths to treat as assets.'),
  })
  .prefault({})
  .describe('Overrides the kind that Sounding detects for a path.');

const componentsSettings = z
  .record(z.string().min(1).max(60), globs)
  .default({})
  .describe(
    'Component names and their paths. The first match wins; other files keep detected names.',
  );

export const settingsSchema = z.strictObject({
  version: z
    .preprocess(
      (version) => (typeof version === 'string' ? Number(version) : version),
      z.literal(1).default(1),
    )
    .describe('The version of this file format.'),
  files: filesSettings,
  components: componentsSettings,
  risk: riskSettings,
  review: reviewSettings,
  documents: documentsSettings,
  docs: docsSettings,
  git: gitSettings,
  waves: wavesSettings,
  notion: notionSettings,
});

export type Settings = z.infer<typeof settingsSchema>;

export function defaultSettings(): Settings {
  return settingsSchema.parse({});
}
