import * as z from 'zod';
import { globs } from '../globs.js';

export const filesSettings = z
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

export const componentsSettings = z
  .record(z.string().min(1).max(60), globs)
  .default({})
  .describe(
    'Component names and their paths. The first match wins; other files keep detected names.',
  );
