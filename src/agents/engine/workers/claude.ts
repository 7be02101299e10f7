import * as z from 'zod';
import { sum } from '../../../collections.js';
import { anthropicRoot } from '../../../narration/anthropic-root.js';
import { jsonLines, modelArguments, type Preset } from './preset.js';

const tokens = z.number().default(0);
const summary = z.object({
  type: z.literal('result'),
  subtype: z.string().optional(),
  is_error: z.boolean().optional(),
  result: z.string().optional(),
  total_cost_usd: z.number().optional(),
  usage: z
    .object({
      input_tokens: tokens,
      output_tokens: tokens,
      cache_creation_input_tokens: tokens,
      cache_read_input_tokens: tokens,
    })
    .optional(),
});

export const claude: Preset = {
  name: 'claude',
  install: 'npm install --global @anthropic-ai/claude-code',
  variables: [
    'ANTHROPIC_API_KEY',
    'ANTHROPIC_AUTH_TOKEN',
    'ANTHROPIC_BASE_URL',
    'CLAUDE_CODE_OAUTH_TOKEN',
  ],
  launch: ({ model, sandboxed, env }) => ({
    args: [
      ...['--print', '--output-format', 'json', '--no-session-persistence'],
      ...['--permission-mode', 'acceptEdits'],
      ...(sandboxed ? ['--allowedTools', 'Bash'] : []),
      ...modelArguments(model),
    ],
    env: {
      CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1',
      ...(env.ANTHROPIC_BASE_URL && { ANTHROPIC_BASE_URL: anthropicRoot(env.ANTHROPIC_BASE_URL) }),
    },
  }),
  read(stdout) {
    const last = jsonLines(stdout, summary).at(-1);
    if (!last) return {};
    return {
      answer: last.result,
      usage: { tokens: sum(Object.values(last.usage ?? {})), costUsd: last.total_cost_usd },
      error: last.is_error ? (last.result ?? last.subtype) : undefined,
    };
  },
};
