import { getInput } from '@actions/core';
import * as z from 'zod';
import { InputError } from '../src/errors.js';

const text = z.string().optional();
const flag = z.stringbool({ error: 'expected true or false' }).optional();

/** The inputs of action.yml. An empty one counts as not given. */
export const inputsSchema = z.object({
  'github-token': text,
  mode: z.enum(['auto', 'review', 'waves', 'publish']).default('auto'),
  'fail-on': text,
  'dry-run': flag,
  fast: flag,
  'docs-build': flag,
  'commit-record': flag,
  'cache-dir': text,
  'artifact-name': z.string().default('sounding-report'),
  'upload-artifact': flag,
  'report-path': text,
  'pull-request': z.coerce.number({ error: 'expected a number' }).int().positive().optional(),
  path: text,
  model: text,
  'model-key': text,
  'model-url': text,
  lang: text,
  'notion-token': text,
  'notion-parent': text,
  agent: text,
  'agent-command': text,
  'agent-model': text,
  'agent-env': text,
  sandbox: z.enum(['auto', 'none']).default('auto'),
  'time-limit': z.coerce
    .number({ error: 'expected minutes' })
    .positive('expected more than 0 minutes')
    .max(7200, 'expected at most 7200 minutes')
    .optional(),
  'app-id': text,
  'app-key': text,
  'workflow-token': text,
});

export type Inputs = z.infer<typeof inputsSchema>;

export function readInputs(): Inputs {
  const given = Object.keys(inputsSchema.shape).map((name) => [name, getInput(name) || undefined]);
  const result = inputsSchema.safeParse(Object.fromEntries(given));
  if (result.success) return result.data;
  const problems = result.error.issues.map(({ path, message }) => {
    const name = String(path[0]);
    const wanted = message.replace(/^Invalid (input|option): /, '');
    return `The input "${name}" is "${getInput(name)}": ${wanted}. Correct it in the workflow file.`;
  });
  throw new InputError(problems.join('\n'));
}
