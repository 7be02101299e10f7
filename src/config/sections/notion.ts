import * as z from 'zod';

function property(name: string, holds: string) {
  return z.string().min(1).default(name).describe(`The database property that holds ${holds}.`);
}

export const notionSettings = z
  .strictObject({
    publishFrom: z
      .enum(['A', 'B', 'C', 'never'])
      .default('A')
      .describe('The lowest level at which a review publishes the design record by itself.'),
    properties: z
      .strictObject({
        level: property('Level', 'the level'),
        riskScore: property('Risk Score', 'the risk score'),
        feature: property('Feature', 'the feature, by which a page is found again'),
        status: property('Status', 'the status'),
      })
      .prefault({})
      .describe(
        'The names of the properties in the database. One that does not exist is left out.',
      ),
  })
  .prefault({})
  .describe('Publishing to Notion. The token and the destination are never read from this file.');

export type NotionSettings = z.infer<typeof notionSettings>;
