import * as z from 'zod';

export const docsSettings = z.strictObject({}).prefault({});
