import { createPublicKey, generateKeyPairSync } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readConfig, variables, withDotEnv, workerEnvironment } from '../../src/app/config.js';
import { readCredentials } from '../../src/app/credentials.js';
import { mayServe } from '../../src/app/store/reports.js';
import { manifest } from '../support/app/registered-app.js';
import { scratchFolder } from '../support/repository.js';

const keys = generateKeyPairSync('rsa', { modulusLength: 1024 });
const pem = keys.privateKey.export({ format: 'pem', type: 'pkcs1' });
const complete = { APP_ID: '7', PRIVATE_KEY: pem, WEBHOOK_SECRET: 'agreed' };

function credentialsOf(env, cwd = '/') {
  return readCredentials(readConfig(env, cwd));
}

describe('settings', () => {
  it.each([
    [{}, 'https://api.github.com'],
    [{ GHE_HOST: 'git.example', GITHUB_API_URL: '' }, 'https://git.example/api/v3'],
    [{ GHE_HOST: 'git.example:8080', GHE_PROTOCOL: 'http' }, 'http://git.example:8080/api/v3'],
    [{ GHE_HOST: 'git.example', GITHUB_API_URL: 'http://127.0.0.1:9/' }, 'http://127.0.0.1:9'],
  ])('finds the API from %j', (env, apiUrl) => {
    expect(readConfig(env, '/').apiUrl).toBe(apiUrl);
  });

  it.each([
    [{ PORT: 'eighty' }, 'PORT must be a whole number from 0 to 65535.'],
    [{ SOUNDING_WORKERS: '0' }, 'SOUNDING_WORKERS must be a whole number from 1 to 256.'],
    [{ SOUNDING_PRIVATE_REPORTS: 'maybe' }, 'SOUNDING_PRIVATE_REPORTS must be true or false.'],
    [{ GHE_HOST: 'https://git.example' }, 'GHE_HOST must be a host name'],
    [
      { DATABASE_URL: 'mysql://db' },
      'DATABASE_URL must be an address that starts with postgres://.',
    ],
    [{ SOUNDING_APP_ROLE: 'worker' }, 'Set DATABASE_URL'],
  ])('refuses %j', (env, message) => {
    expect(() => readConfig(env, '/')).toThrow(message);
  });

  it.each([
    ['UTF-8', Buffer.from('PORT=81\nHOST="example" # public\n')],
    ['UTF-8 with a mark and CRLF', Buffer.from('\uFEFFPORT=81\r\nHOST=example\r\n')],
    ['UTF-16', Buffer.from('\uFEFFPORT=81\r\nHOST=example', 'utf16le')],
  ])('reads a .env in %s, beneath the environment', (_name, content) => {
    const folder = scratchFolder();
    writeFileSync(join(folder, '.env'), content);
    expect(withDotEnv({ HOST: '' }, folder)).toEqual({ PORT: '81', HOST: 'example' });
    expect(withDotEnv({ PORT: '82' }, folder).PORT).toBe('82');
  });

  it('trims a variable, but not the webhook secret', () => {
    const { PORT, HOST, WEBHOOK_SECRET } = readConfig(
      { PORT: ' ', HOST: 'example\n', WEBHOOK_SECRET: 'agreed ' },
      '/',
    );
    expect([PORT, HOST, WEBHOOK_SECRET]).toEqual([3000, 'example', 'agreed ']);
  });

  it.each([
    ['', 'true', false, false],
    ['https://sounding.example', '', false, true],
    ['https://sounding.example', '', true, false],
    ['https://sounding.example', 'true', true, true],
  ])('at %j with private reports %j, for private: %s, serves: %s', (url, allow, hidden, served) => {
    const config = readConfig({ SOUNDING_PUBLIC_URL: url, SOUNDING_PRIVATE_REPORTS: allow }, '/');
    expect(mayServe(config, { private: hidden })).toBe(served);
  });

  it("keeps the App's secrets from workers", () => {
    const env = {
      ...complete,
      DATABASE_URL: 'x',
      PGPASSWORD: 'x',
      GIT_TRACE_CURL: '1',
      PATH: '/bin',
    };
    expect(workerEnvironment(env)).toEqual({ APP_ID: '7', PATH: '/bin' });
  });

  it('has every variable and permission explained in the manual', () => {
    const manual = readFileSync(new URL('../../docs/app.md', import.meta.url), 'utf8');
    const names = [...Object.keys(variables.shape), ...Object.keys(manifest.default_permissions)];
    expect(names.filter((name) => !manual.includes(`| \`${name}\``))).toEqual([]);
  });
});

describe('credentials', () => {
  it.each([
    ['PEM', pem],
    ['PKCS #8', keys.privateKey.export({ format: 'pem', type: 'pkcs8' })],
    ['escaped line ends', pem.replaceAll('\n', '\\n')],
    ['spaces for line ends', pem.replaceAll('\n', ' ')],
    ['CRLF in quotes', `"${pem.replaceAll('\n', '\r\n')}"`],
    ['Base64', btoa(pem)],
  ])('reads a key given as %s', (_form, key) => {
    const { privateKey } = credentialsOf({ ...complete, PRIVATE_KEY: key });
    expect(createPublicKey(privateKey).equals(keys.publicKey)).toBe(true);
  });

  it('reads a key from a file', () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'app.pem'), `\uFEFF${pem}`, 'utf16le');
    const env = { ...complete, PRIVATE_KEY: '', PRIVATE_KEY_PATH: 'app.pem' };
    expect(credentialsOf(env, folder)).toEqual(credentialsOf(complete));
  });

  it.each([
    [{ APP_ID: '' }, 'APP_ID is not set'],
    [{ PRIVATE_KEY: '' }, 'private key is missing'],
    [{ PRIVATE_KEY: pem.slice(0, 200) }, 'not an RSA key'],
    [{ PRIVATE_KEY: '', PRIVATE_KEY_PATH: 'absent.pem' }, 'cannot be read (ENOENT)'],
    [{ WEBHOOK_SECRET: '' }, 'WEBHOOK_SECRET is not set'],
  ])('names what is wrong (%#)', (change, message) => {
    expect(() => credentialsOf({ ...complete, ...change })).toThrow(message);
  });
});
