import * as z from 'zod';

export const commitTypes = [
  'feat',
  'fix',
  'docs',
  'style',
  'refactor',
  'perf',
  'test',
  'build',
  'ci',
  'chore',
  'revert',
] as const;

export const gitSettings = z
  .strictObject({
    types: z
      .array(z.string().regex(/^[a-z][a-z-]*$/, { error: 'expected a lower-case word' }))
      .min(1)
      .default([...commitTypes])
      .describe('The commit types that may be proposed, and that the check accepts.'),
    scopes: z
      .array(z.string().regex(/^[^()\n]+$/, { error: 'expected a name without brackets' }))
      .default([])
      .describe('The same for scopes. With none, any is accepted and history gives the habit.'),
    headerLength: z
      .int()
      .min(40)
      .default(72)
      .describe('The longest first line that the check accepts. A proposed one never passes 72.'),
    checkTitle: z
      .boolean()
      .default(false)
      .describe("Fail a pull request's check unless its title is a Conventional Commit."),
    checkCommits: z
      .boolean()
      .default(false)
      .describe("Fail a pull request's check unless each of its commits is one."),
    patchCheck: z
      .string()
      .trim()
      .min(1)
      .optional()
      .describe('The command that `sounding patch` runs in place of the detected one.'),
    patchFolder: z
      .string()
      .regex(/^(?!.*(^|\/)\.(\.|git)(\/|$))[\w.][\w. /-]*$/i, {
        error: 'expected a folder inside the repository',
      })
      .default('patches')
      .describe('Where `sounding patch` writes.'),
  })
  .prefault({})
  .describe('The git tools, and the Conventional Commits check of pull requests.');

export type GitSettings = z.infer<typeof gitSettings>;
