import * as z from 'zod';
import { unique } from '../collections.js';
import { InputError } from '../errors.js';
import type { Environment } from './environment.js';

export const webAddress = z.url({ protocol: /^https?$/, error: 'must be an http or https URL' });

/** An empty variable counts as not set. A refusal never repeats the value, which may be a secret. */
export function readVariables<Shape extends z.ZodRawShape>(
  schema: z.ZodObject<Shape>,
  env: Environment,
): z.output<z.ZodObject<Shape>> {
  const given = Object.keys(schema.shape).map((name) => [name, env[name]?.trim() || undefined]);
  const result = schema.safeParse(Object.fromEntries(given));
  if (result.success) return result.data;
  const problems = result.error.issues.map(({ path, message }) => `${String(path[0])} ${message}.`);
  throw new InputError(unique(problems).join('\n'));
}
