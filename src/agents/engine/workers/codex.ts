import * as z from 'zod';
import { sum } from '../../../collections.js';
import { jsonLines, modelArguments, type Preset } from './preset.js';

const event = z.object({
  type: z.string(),
  item: z.object({ type: z.string(), text: z.string().optional() }).optional(),
  usage: z.object({ input_tokens: z.number(), output_tokens: z.number() }).optional(),
  error: z.object({ message: z.string() }).optional(),
});

/** Codex takes another server only as a named provider. */
function providerArguments(url: string | undefined): string[] {
  if (!url) return [];
  const provider = `{name="custom",base_url=${JSON.stringify(url)},env_key="CODEX_API_KEY"}`;
  return ['-c', `model_providers.custom=${provider}`, '-c', 'model_provider="custom"'];
}

export const codex: Preset = {
  name: 'codex',
  install: 'npm install --global @openai/codex',
  variables: ['CODEX_API_KEY', 'OPENAI_API_KEY', 'OPENAI_BASE_URL'],
  launch: ({ model, sandboxed, env }) => ({
    args: [
      ...['exec', '--json', '--ephemeral', '--skip-git-repo-check'],
      ...['--sandbox', sandboxed ? 'danger-full-access' : 'workspace-write'],
      ...providerArguments(env.OPENAI_BASE_URL),
      ...modelArguments(model),
      '-',
    ],
    env: { CODEX_API_KEY: env.CODEX_API_KEY ?? env.OPENAI_API_KEY },
  }),
  read(stdout) {
    const events = jsonLines(stdout, event);
    const turns = events.flatMap(({ usage }) => usage ?? []);
    return {
      answer: events.findLast(({ item }) => item?.type === 'agent_message')?.item?.text,
      usage: { tokens: sum(turns.map((turn) => turn.input_tokens + turn.output_tokens)) },
      error: events.findLast(({ type }) => type === 'turn.failed')?.error?.message,
    };
  },
};
