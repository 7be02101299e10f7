import { randomBytes } from 'node:crypto';
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { once } from 'node:events';
import { join } from 'node:path';
import { run } from 'probot';
import { parse } from 'yaml';
import { codeOf, InputError, messageOf } from '../errors.js';
import type { Environment } from '../system/environment.js';
import { packageFile, packageVersion } from '../system/package-files.js';
import { createScratch, removeScratch } from '../system/scratch.js';
import { readDotEnvText, type AppConfig } from './config.js';
import type { Log } from './log.js';

const saved = ['APP_ID', 'PRIVATE_KEY', 'WEBHOOK_SECRET'];

/**
 * Serves Probot's registration page until GitHub has issued credentials, which go to `.env`.
 * Resolves to them, or to `undefined` when `stop` comes first.
 */
export async function register(
  config: AppConfig,
  log: Log,
  stop: AbortSignal,
): Promise<Environment | undefined> {
  if (config.env.NODE_ENV === 'production' || config.SOUNDING_APP_ROLE !== 'all') {
    throw new InputError(
      'APP_ID, PRIVATE_KEY and WEBHOOK_SECRET are not set. The registration page asks for no password, so it is off in production: run `sounding serve` on your own machine first, and copy the three from the .env that it writes.',
    );
  }
  const webhookAdvice = `The App gets no events yet. In its settings on GitHub, make the webhook active, with the URL https://YOUR-HOST${config.WEBHOOK_PATH} and the WEBHOOK_SECRET from .env`;
  let issued: Environment | undefined;
  const finished = new AbortController();
  function updateEnv(values: Record<string, string | undefined>): Record<string, string> {
    // GitHub may issue no secret for a webhook that is off.
    const secret = values.WEBHOOK_SECRET || randomBytes(20).toString('hex');
    const complete: Environment = { ...values, WEBHOOK_SECRET: secret };
    saveCredentials(config.cwd, complete);
    issued = Object.fromEntries(saved.map((name) => [name, complete[name]]));
    if (!webhookUrl(config)) log.warn(webhookAdvice);
    finished.abort();
    return {};
  }

  if (!webhookUrl(config)) {
    log.warn(
      'GitHub cannot reach this server, so the App will be registered with its webhook off. To avoid that, set SOUNDING_PUBLIC_URL to a public address and start again',
    );
  }
  // Probot reads the manifest from the current folder, and GitHub's address from the process.
  const folder = await createScratch('sounding-');
  writeManifest(config, folder);
  const previous = process.cwd();
  process.chdir(folder);
  Object.assign(process.env, probotEnvironment(config));
  try {
    const env = { HOST: config.HOST, PORT: String(config.PORT) };
    const server = await run(() => undefined, { env, log, updateEnv }).catch((error: unknown) => {
      throw codeOf(error) === 'EADDRINUSE' ? new InputError(messageOf(error)) : error;
    });
    const ended = AbortSignal.any([stop, finished.signal]);
    if (!ended.aborted) await once(ended, 'abort');
    await server.stop();
    return issued;
  } finally {
    process.chdir(previous);
    await removeScratch(folder);
  }
}

function probotEnvironment({ apiUrl, env }: AppConfig): Environment {
  const { host, protocol } = new URL(apiUrl);
  return {
    // Probot would otherwise download a client and send every delivery through a public relay.
    NO_SMEE_SETUP: 'true',
    ...(env.GH_ORG && { GH_ORG: env.GH_ORG }),
    ...(host !== 'api.github.com' && { GHE_HOST: host, GHE_PROTOCOL: protocol.slice(0, -1) }),
  };
}

/** Absent without a public address: GitHub refuses a manifest whose webhook is on loopback. */
function webhookUrl({
  SOUNDING_PUBLIC_URL: publicUrl,
  WEBHOOK_PATH,
}: AppConfig): string | undefined {
  const loopback = /^((.+\.)?localhost\.?|127(\.\d+){3}|0\.0\.0\.0|\[::1?\])$/;
  const isPublic = publicUrl && !loopback.test(new URL(publicUrl).hostname);
  return isPublic ? `${publicUrl}${WEBHOOK_PATH}` : undefined;
}

function writeManifest(config: AppConfig, folder: string): void {
  const url = webhookUrl(config);
  // A webhook needs an address even while it is off.
  const unused = { url: `https://example.com${config.WEBHOOK_PATH}`, active: false };
  const manifest = {
    url: config.SOUNDING_PUBLIC_URL ?? `http://localhost:${config.PORT}`,
    hook_attributes: url ? { url } : unused,
    ...(parse(readFileSync(packageFile('app.yml'), 'utf8')) as { description: string }),
  };
  const about = { name: 'Sounding', version: packageVersion(), description: manifest.description };
  writeFileSync(join(folder, 'app.yml'), JSON.stringify(manifest));
  writeFileSync(join(folder, 'package.json'), JSON.stringify(about));
}

/** Appends, so that the operator's lines and comments stay; of two values the later one counts. */
function saveCredentials(folder: string, values: Environment): void {
  const lines = saved.map((name) => {
    const value = String(values[name]).replace(/^"|"$/g, '').replace(/\r?\n/g, '\\n');
    return `${name}="${value}"`;
  });
  const text = [readDotEnvText(folder).trimEnd(), ...lines].filter(Boolean).join('\n');
  const draft = join(folder, '.env.new');
  writeFileSync(draft, `${text}\n`, { mode: 0o600, flush: true });
  renameSync(draft, join(folder, '.env'));
}
