import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { parseEnv } from 'node:util';
import * as z from 'zod';
import { codeOf, InputError } from '../errors.js';
import type { Environment } from '../system/environment.js';
import { readVariables } from '../system/variables.js';
import { decodeText } from '../text/decode.js';

const roles = ['all', 'web', 'worker'] as const;

function whole(least: number, most = Number.MAX_SAFE_INTEGER) {
  const error = `must be a whole number from ${least}${most < Number.MAX_SAFE_INTEGER ? ` to ${most}` : ''}`;
  return z.coerce.number({ error }).int({ error }).min(least, { error }).max(most, { error });
}

function oneOf<const Choices extends readonly [string, ...string[]]>(choices: Choices) {
  return z.enum(choices, { error: `must be one of ${choices.join(', ')}` });
}

const webAddress = z
  .url({ protocol: /^https?$/, error: 'must be an address that starts with https:// or http://' })
  .transform((url) => url.replace(/\/+$/, ''));

/** The operator's settings. docs/app.md lists each one, and a test keeps it so. */
export const variables = z.object({
  APP_ID: whole(1).optional(),
  PRIVATE_KEY: z.string().optional(),
  PRIVATE_KEY_PATH: z.string().optional(),
  WEBHOOK_SECRET: z.string().optional(),
  WEBHOOK_PATH: z
    .string()
    .startsWith('/', { error: 'must be a path that starts with /' })
    .default('/api/github/webhooks'),
  HOST: z.string().default('localhost'),
  PORT: whole(0, 65535).default(3000),
  GHE_HOST: z
    .string()
    .regex(/^[^/\s]+$/, { error: 'must be a host name without https:// or a path' })
    .optional(),
  GHE_PROTOCOL: oneOf(['https', 'http']).default('https'),
  GITHUB_API_URL: webAddress.optional(),
  LOG_LEVEL: oneOf(['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent']).default('info'),
  DATABASE_URL: z
    .string()
    .regex(/^postgres(ql)?:\/\//, { error: 'must be an address that starts with postgres://' })
    .optional(),
  SOUNDING_APP_ROLE: oneOf(roles).default('all'),
  SOUNDING_DATA_DIR: z.string().default('.sounding/app'),
  SOUNDING_PUBLIC_URL: webAddress.optional(),
  SOUNDING_PRIVATE_REPORTS: z.stringbool({ error: 'must be true or false' }).default(false),
  SOUNDING_REPORT_DAYS: whole(1, 365).default(7),
  SOUNDING_WORKERS: whole(1, 256).default(Math.min(availableParallelism(), 4)),
  SOUNDING_AGENT_WORKERS: whole(1, 256).default(1),
  SOUNDING_JOB_SECONDS: whole(1, 3600).default(600),
  SOUNDING_JOB_MEMORY_MB: whole(64).default(2048),
  SOUNDING_RETRIES: whole(0, 20).default(5),
  SOUNDING_RETRY_SECONDS: whole(0, 3600).default(5),
  SOUNDING_SETTLE_SECONDS: whole(0, 60).default(2),
  SOUNDING_MIRRORS_MB: whole(0).default(10_240),
  SOUNDING_SHUTDOWN_SECONDS: whole(0, 3600).default(8),
  SOUNDING_METRICS_PORT: whole(0, 65535).optional(),
  SOUNDING_METRICS_HOST: z.string().default('localhost'),
  SOUNDING_METRICS_TOKEN: z.string().optional(),
});

export type AppConfig = ReturnType<typeof readConfig>;

/** Each variable under its own name, and what follows from several. */
export function readConfig(env: Environment, cwd: string) {
  const set = readVariables(variables, env);
  if (set.SOUNDING_APP_ROLE !== 'all' && !set.DATABASE_URL) {
    throw new InputError(
      `The ${set.SOUNDING_APP_ROLE} role needs a database that other processes can reach. Set DATABASE_URL, or use --role all.`,
    );
  }
  const enterprise = set.GHE_HOST && `${set.GHE_PROTOCOL}://${set.GHE_HOST}/api/v3`;
  return {
    ...set,
    // Not trimmed: GitHub signs with the secret exactly as it was typed there.
    WEBHOOK_SECRET: set.WEBHOOK_SECRET && env.WEBHOOK_SECRET,
    env,
    cwd,
    apiUrl: set.GITHUB_API_URL ?? enterprise ?? 'https://api.github.com',
    dataFolder: resolve(cwd, set.SOUNDING_DATA_DIR),
  };
}

/** `env` with the variables of `.env` in `folder`, where registration leaves the credentials. */
export function withDotEnv(env: Environment, folder: string): Environment {
  const given = Object.entries(env).filter(([, value]) => value);
  return { ...parseEnv(readDotEnvText(folder)), ...Object.fromEntries(given) };
}

export function readDotEnvText(folder: string): string {
  try {
    return decodeText(readFileSync(join(folder, '.env'))) ?? '';
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return '';
    throw error;
  }
}

const serverOnly =
  /^(PRIVATE_KEY(_PATH)?|WEBHOOK_SECRET|DATABASE_URL|PG[A-Z]+|POSTGRES_\w+|SOUNDING_METRICS_TOKEN|GITHUB_CLIENT_SECRET|GITHUB_TOKEN|GH_TOKEN|GIT_TRACE\w*|GIT_CURL_VERBOSE)$/;

/** A job reads what strangers wrote, so it gets nothing that opens another repository. */
export function workerEnvironment(env: Environment): Environment {
  return Object.fromEntries(Object.entries(env).filter(([name]) => !serverOnly.test(name)));
}
