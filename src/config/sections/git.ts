import * as z from 'zod';

export const gitSettings = z.strictObject({}).prefault({});
