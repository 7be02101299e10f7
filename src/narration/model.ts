import * as z from 'zod';
import { InputError } from '../errors.js';
import type { Environment } from '../system/environment.js';
import { readVariables, webAddress } from '../system/variables.js';
import { anthropicRoot } from './anthropic-root.js';

export interface Model {
  provider: 'anthropic' | 'openai' | 'compatible';
  name: string;
  url: string;
  key?: string;
  /** The most that a prompt may take. */
  tokens: number;
  /** For one answer, with its retries. */
  seconds: number;
  /** Absent for English, the language of the computed text. */
  language?: string;
}

const variables = z.object({
  SOUNDING_MODEL: z.string().regex(/^\S+$/, 'must be a name without spaces'),
  SOUNDING_MODEL_KEY: z
    .string()
    .regex(/^[!-~]+$/, 'must be the key alone, on one line')
    .optional(),
  SOUNDING_MODEL_URL: webAddress.optional(),
  SOUNDING_MODEL_LANG: z.string().optional(),
  SOUNDING_MODEL_TOKENS: z.coerce
    .number('must be a number')
    .min(2000, 'must be 2000 or more')
    .default(12_000),
  SOUNDING_MODEL_SECONDS: z.coerce
    .number('must be a number')
    .positive('must be above 0')
    .max(3600, 'must be 3600 or less')
    .default(90),
  ANTHROPIC_BASE_URL: z.string().default('https://api.anthropic.com'),
  OPENAI_BASE_URL: z.string().default('https://api.openai.com/v1'),
});

/** The model that the operator names, if any. `lang` replaces the variable. */
export function modelFrom(env: Environment, lang?: string): Model | undefined {
  if (!env.SOUNDING_MODEL?.trim()) {
    if (!languageOf(lang)) return undefined;
    throw new InputError(`Only a model can write in "${lang}". Set SOUNDING_MODEL to name one.`);
  }
  const set = readVariables(variables, env);
  return {
    ...endpointOf(set),
    key: set.SOUNDING_MODEL_KEY,
    tokens: set.SOUNDING_MODEL_TOKENS,
    seconds: set.SOUNDING_MODEL_SECONDS,
    language: languageOf(lang ?? set.SOUNDING_MODEL_LANG),
  };
}

/** A server of one's own may need none. */
export function lacksKey({ provider, key }: Model): boolean {
  return provider !== 'compatible' && key === undefined;
}

function endpointOf(set: z.output<typeof variables>): Pick<Model, 'provider' | 'name' | 'url'> {
  const given = set.SOUNDING_MODEL;
  if (set.SOUNDING_MODEL_URL) {
    return { provider: 'compatible', name: given, url: apiRoot(set.SOUNDING_MODEL_URL) };
  }
  const [, prefix, name = given] = /^(anthropic|openai)[/:](.+)$/.exec(given) ?? [];
  if (prefix ? prefix === 'anthropic' : name.startsWith('claude-')) {
    return { provider: 'anthropic', name, url: `${anthropicRoot(set.ANTHROPIC_BASE_URL)}/v1` };
  }
  if (prefix || /^(gpt-\d|o\d|codex-)/.test(name)) {
    return { provider: 'openai', name, url: apiRoot(set.OPENAI_BASE_URL) };
  }
  throw new InputError(
    `SOUNDING_MODEL does not say who serves "${given}". Write anthropic/NAME or openai/NAME, or set SOUNDING_MODEL_URL to an OpenAI-compatible server.`,
  );
}

/** People give a server's bare address, its `/v1`, or the whole endpoint. */
function apiRoot(url: string): string {
  const root = url.replace(/\/+$/, '').replace(/\/(chat\/completions|responses)$/, '');
  return /^https?:\/\/[^/]+$/i.test(root) ? `${root}/v1` : root;
}

/** The English name of a language, so that no free text reaches the prompt this way. */
function languageOf(code: string | undefined): string | undefined {
  if (code === undefined || /^en([-_]|$)/i.test(code)) return undefined;
  try {
    const names = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
    const name = names.of(code.replaceAll('_', '-'));
    if (name) return name;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  throw new InputError(`"${code}" is not a language code. Give one such as ko, fr or pt-BR.`);
}
