import * as z from 'zod';

function labelName(level: string) {
  const name = z.string().trim().min(1).max(50);
  return name.default(`sounding:risk-${level}`).describe(`The label of level ${level}.`);
}

export const reviewSettings = z
  .strictObject({
    comment: z.boolean().default(true).describe('Keep one comment with the report.'),
    commentFrom: z
      .enum(['A', 'B', 'C'])
      .default('A')
      .describe('The lowest level that starts a comment. An existing one is always kept current.'),
    check: z.boolean().default(true).describe('Add a check run, with findings as annotations.'),
    label: z.boolean().default(true).describe('Keep one label with the risk level.'),
    labels: z
      .strictObject({ A: labelName('A'), B: labelName('B'), C: labelName('C') })
      .prefault({})
      .describe('The names of the risk labels.'),
    suggestions: z.boolean().default(true).describe('Offer docs fixes as one-click suggestions.'),
    drafts: z
      .boolean()
      .default(true)
      .describe('Comment on drafts. With `false` a draft gets only its check and label.'),
    failOn: z
      .union([z.string(), z.array(z.string())])
      .default([])
      .describe('What fails the check, in the words of `--fail-on`.'),
    commitRecord: z
      .boolean()
      .default(false)
      .describe("Commit the design record and impact document to the pull request's branch."),
    recordFolder: z
      .string()
      .regex(/^(?!.*(^|\/)\.(\.|git)?(\/|$))[\w.][\w. -]*(\/[\w. -]+)*\/?$/i, {
        error: 'expected a folder inside the repository',
      })
      .default('docs/architecture')
      .describe('Where those documents are committed.'),
  })
  .prefault({})
  .describe('What the Action and the App do on a pull request.');

export type ReviewSettings = z.infer<typeof reviewSettings>;
