import * as z from 'zod';
import { globs } from '../../text/globs.js';

export const docsRuleNames = [
  'admonition',
  'admonition-style',
  'broken-anchor',
  'broken-include',
  'broken-link',
  'broken-navigation',
  'build',
  'code-fence',
  'code-language',
  'duplicate-anchor',
  'empty-section',
  'front-matter',
  'front-matter-field',
  'heading-case',
  'heading-level',
  'image-alt',
  'mdx-syntax',
  'missing-image',
  'needs-update',
  'page-title',
  'placeholder',
  'section-order',
  'sidebar-position',
  'speech-level',
  'stale-reference',
  'terminology',
  'unlisted-page',
  'untranslated',
  'voice',
] as const;
export type DocsRuleName = (typeof docsRuleNames)[number];

const term = z.string().trim().min(1).max(80);

const conventions = z
  .strictObject({
    frontMatter: z.array(term).optional().describe('Front matter fields that every page needs.'),
    headingCase: z.enum(['sentence', 'title']).optional().describe('The case of headings.'),
    sectionOrder: z.array(term).optional().describe('Section titles, in the order they must keep.'),
    admonitions: z
      .enum(['colons', 'bangs', 'alert', 'component'])
      .optional()
      .describe('The admonition syntax: `:::note`, `!!! note`, `> [!NOTE]` or `<Callout>`.'),
    codeLanguage: z.boolean().optional().describe('Whether code blocks must name a language.'),
    voice: z.enum(['you', 'we', 'the user']).optional().describe('How pages address the reader.'),
    speechLevel: z
      .enum(['합쇼체', '해요체', '해라체'])
      .optional()
      .describe('The speech level of Korean pages.'),
  })
  .prefault({})
  .describe('Conventions to enforce in place of the learned ones.');

export const docsSettings = z
  .strictObject({
    enabled: z.boolean().default(true).describe('Whether reports check the docs.'),
    ignore: globs.default([]).describe('Pages that are not checked. Links to them still are.'),
    history: globs
      .default([])
      .describe('More pages that may name removed things, as changelogs and migration guides do.'),
    generated: globs
      .default([])
      .describe('Files or link targets that a build makes, so that links to them are not broken.'),
    rules: z
      .partialRecord(z.enum(docsRuleNames), z.enum(['error', 'warning', 'info', 'off']))
      .default({})
      .describe('The severity of each rule, or `off`.'),
    majority: z
      .number()
      .gt(0.5)
      .max(1)
      .default(0.8)
      .describe('The share of pages that makes a habit a convention.'),
    conventions,
    terms: z
      .record(term, z.array(term).max(50))
      .default({})
      .describe('Canonical spellings, each with the variants to replace. Other cases count too.'),
    ignoreTerms: z.array(term).default([]).describe('Learned spellings that are not enforced.'),
    build: z
      .strictObject({
        command: z
          .string()
          .min(1)
          .optional()
          .describe('The shell command that builds the docs, in place of the detected one.'),
        folder: z.string().optional().describe('Where that command runs.'),
        timeoutMinutes: z
          .number()
          .positive()
          .max(360)
          .default(15)
          .describe('How long one build may take.'),
      })
      .prefault({})
      .describe('The build check, which runs only on request.'),
  })
  .prefault({})
  .describe('The docs gate.');
