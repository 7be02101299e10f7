import { createPrivateKey, sign } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { codeOf, InputError } from '../errors.js';
import { decodeText } from '../text/decode.js';
import type { AppConfig } from './config.js';

export interface Credentials {
  appId: number;
  privateKey: string;
  /** Absent only in the worker role, which receives no deliveries. */
  webhookSecret?: string;
}

/** `undefined` when the App has not been registered yet. */
export function readCredentials(config: AppConfig): Credentials | undefined {
  const { APP_ID: appId, PRIVATE_KEY_PATH: keyPath, WEBHOOK_SECRET: webhookSecret } = config;
  const key = config.PRIVATE_KEY ?? (keyPath && readKeyFile(resolve(config.cwd, keyPath)));
  if (appId === undefined && key === undefined) return undefined;
  if (appId === undefined) {
    throw new InputError("APP_ID is not set. Copy it from the App's settings page on GitHub.");
  }
  if (key === undefined) {
    throw new InputError(
      "The App's private key is missing. Set PRIVATE_KEY to its text or PRIVATE_KEY_PATH to its file.",
    );
  }
  // Probot would fall back to a secret that everybody knows.
  if (webhookSecret === undefined && config.SOUNDING_APP_ROLE !== 'worker') {
    throw new InputError(
      "WEBHOOK_SECRET is not set, so deliveries cannot be verified. Set it to the webhook secret in the App's settings on GitHub.",
    );
  }
  return { appId, privateKey: normalizeKey(key), webhookSecret };
}

function readKeyFile(path: string): string {
  try {
    return decodeText(readFileSync(path)) ?? '';
  } catch (error) {
    throw new InputError(
      `PRIVATE_KEY_PATH names ${path}, which cannot be read (${codeOf(error)}). Point it at the App's .pem file.`,
    );
  }
}

/** Hosts pass a key as PEM, as PEM on one line, or as PEM in Base64. */
export function normalizeKey(given: string): string {
  const text = given.includes('-----') ? given : Buffer.from(given, 'base64').toString();
  const [, label = '', body = ''] = /-----BEGIN ([A-Z ]+)-----([^-]+)-----END/.exec(text) ?? [];
  try {
    const key = createPrivateKey({
      key: Buffer.from(body.replace(/\\[rn]/g, ''), 'base64'),
      format: 'der',
      type: label.startsWith('RSA') ? 'pkcs1' : 'pkcs8',
    });
    if (key.asymmetricKeyType !== 'rsa') throw new TypeError('GitHub accepts only RSA');
    return key.export({ format: 'pem', type: 'pkcs8' }).toString();
  } catch {
    throw new InputError(
      "The private key is not an RSA key in PEM form. Use the whole .pem file from the App's settings page on GitHub.",
    );
  }
}

/** What the App shows GitHub to speak as itself. */
export function signJwt(issuer: string | number, key: string): string {
  // A minute back, for a clock that runs ahead of GitHub's. Ten minutes is the most that it accepts.
  const issued = Math.floor(Date.now() / 1000) - 60;
  const claims = { iss: Number(issuer) || issuer, iat: issued, exp: issued + 600 };
  const text = [{ alg: 'RS256', typ: 'JWT' }, claims]
    .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
    .join('.');
  return `${text}.${sign('sha256', Buffer.from(text), key).toString('base64url')}`;
}
