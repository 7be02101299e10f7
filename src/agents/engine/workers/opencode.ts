import * as z from 'zod';
import { sum } from '../../../collections.js';
import { jsonLines, modelArguments, type Preset } from './preset.js';

const event = z.object({
  type: z.string(),
  part: z
    .object({
      text: z.string().optional(),
      cost: z.number().default(0),
      tokens: z.object({ input: z.number(), output: z.number() }).default({ input: 0, output: 0 }),
    })
    .optional(),
  error: z
    .object({ name: z.string(), data: z.object({ message: z.string().optional() }).optional() })
    .optional(),
});

export const opencode: Preset = {
  name: 'opencode',
  install: 'npm install --global opencode-ai',
  variables: [
    'OPENCODE_API_KEY',
    'OPENCODE_CONFIG_CONTENT',
    'ANTHROPIC_API_KEY',
    'OPENAI_API_KEY',
    'OPENROUTER_API_KEY',
    'GEMINI_API_KEY',
    'GOOGLE_GENERATIVE_AI_API_KEY',
  ],
  launch: ({ model, sandboxed, env }) => ({
    args: [
      ...['run', '--format', 'json', '--pure'],
      ...(sandboxed ? ['--auto'] : []),
      ...modelArguments(model),
    ],
    env: {
      OPENCODE_DISABLE_AUTOUPDATE: '1',
      // The only name under which its Google provider reads the key.
      GOOGLE_GENERATIVE_AI_API_KEY: env.GOOGLE_GENERATIVE_AI_API_KEY ?? env.GEMINI_API_KEY,
    },
  }),
  read(stdout) {
    const events = jsonLines(stdout, event);
    const steps = events.flatMap(({ type, part }) => (type === 'step_finish' && part ? part : []));
    const error = events.findLast(({ type }) => type === 'error')?.error;
    return {
      answer: events.findLast(({ type }) => type === 'text')?.part?.text,
      usage: {
        tokens: sum(steps.map(({ tokens }) => tokens.input + tokens.output)),
        costUsd: sum(steps.map(({ cost }) => cost)),
      },
      error: error?.data?.message ?? error?.name,
    };
  },
};
