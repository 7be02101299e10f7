import * as z from 'zod';

export const notionSettings = z.strictObject({}).prefault({});
