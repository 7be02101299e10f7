import * as z from 'zod';

export const audiences = ['internal', 'customer'] as const;
export type Audience = (typeof audiences)[number];

export const documentsSettings = z
  .strictObject({
    audience: z
      .enum(audiences)
      .default('internal')
      .describe('Who the architecture impact document is written for.'),
  })
  .prefault({})
  .describe('The documents written about a change.');
