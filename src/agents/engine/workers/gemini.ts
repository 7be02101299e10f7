import * as z from 'zod';
import { sum } from '../../../collections.js';
import { lastJsonObject, modelArguments, type Preset } from './preset.js';

const modelStats = z.object({ tokens: z.object({ total: z.number() }) });
const summary = z.object({
  response: z.string().optional(),
  stats: z.object({ models: z.record(z.string(), modelStats) }).optional(),
  error: z.object({ message: z.string() }).optional(),
});

/** Left to guess, Gemini CLI takes a base URL for a way of signing in that it then refuses. */
const keySettings = { security: { auth: { selectedType: 'gemini-api-key' } } };

export const gemini: Preset = {
  name: 'gemini',
  install: 'npm install --global @google/gemini-cli',
  variables: ['GEMINI_API_KEY', 'GOOGLE_API_KEY', 'GOOGLE_GEMINI_BASE_URL'],
  launch: ({ model, sandboxed, env, folder }) => ({
    args: [
      ...['--prompt', 'Follow the instructions above.', '--output-format', 'json', '--skip-trust'],
      ...['--approval-mode', sandboxed ? 'yolo' : 'auto_edit'],
      ...modelArguments(model),
    ],
    ...(env.GEMINI_API_KEY && {
      env: { GEMINI_CLI_HOME: folder },
      files: { [`${folder}/.gemini/settings.json`]: JSON.stringify(keySettings) },
    }),
  }),
  read(stdout, stderr) {
    const { data } = summary.safeParse(lastJsonObject(stdout) ?? lastJsonObject(stderr));
    const models = Object.values(data?.stats?.models ?? {});
    return {
      answer: data?.response,
      usage: { tokens: sum(models.map(({ tokens }) => tokens.total)) },
      error: data?.error?.message,
    };
  },
};
