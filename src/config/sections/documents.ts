import * as z from 'zod';

export const documentsSettings = z.strictObject({}).prefault({});
