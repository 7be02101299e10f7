import * as z from 'zod';
import { sum } from '../../collections.js';
import { lastJsonObject } from './json-output.js';
import { modelArguments, type Preset } from './preset.js';

const modelStats = z.object({ tokens: z.object({ total: z.number() }) });
const summary = z.object({
  response: z.string().optional(),
  stats: z.object({ models: z.record(z.string(), modelStats) }).optional(),
  error: z.object({ message: z.string() }).optional(),
});

export const gemini: Preset = {
  name: 'gemini',
  install: 'npm install --global @google/gemini-cli',
  variables: ['GEMINI_API_KEY', 'GOOGLE_API_KEY', 'GOOGLE_GEMINI_BASE_URL'],
  launch: ({ model, sandboxed }) => ({
    args: [
      ...['--prompt', 'Follow the instructions above.', '--output-format', 'json', '--skip-trust'],
      ...['--approval-mode', sandboxed ? 'yolo' : 'auto_edit'],
      ...modelArguments(model),
    ],
  }),
  read(stdout) {
    const { data } = summary.safeParse(lastJsonObject(stdout));
    const models = Object.values(data?.stats?.models ?? {});
    return {
      answer: data?.response,
      usage: { tokens: sum(models.map(({ tokens }) => tokens.total)) },
      error: data?.error?.message,
    };
  },
};
