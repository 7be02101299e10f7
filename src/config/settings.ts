import * as z from 'zod';
import { docsSettings } from './sections/docs.js';
import { documentsSettings } from './sections/documents.js';
import { gitSettings } from './sections/git.js';
import { notionSettings } from './sections/notion.js';
import { componentsSettings, filesSettings } from './sections/repository.js';
import { reviewSettings } from './sections/review.js';
import { riskSettings } from './sections/risk.js';
import { wavesSettings } from './sections/waves.js';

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
