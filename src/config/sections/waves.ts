import * as z from 'zod';

export const wavesSettings = z.strictObject({}).prefault({});
