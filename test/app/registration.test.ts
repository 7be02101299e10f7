import { once } from 'node:events';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { readConfig, withDotEnv } from '../../src/app/config.js';
import { readCredentials } from '../../src/app/credentials.js';
import { AppProcess } from '../support/app/app-process.js';
import { manifest, registerApp } from '../support/app/registered-app.js';
import { startGitHub } from '../support/github/server.js';
import { startProxy } from '../support/proxy-server.js';
import { scratchFolder } from '../support/repository.js';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

it('registers the App from any folder, saves its credentials and goes on to start', async () => {
  const hub = await startGitHub({ enterprise: true });
  const app = registerApp(hub);
  const folder = scratchFolder();
  writeFileSync(join(folder, '.env'), '# Ours\nSOUNDING_PUBLIC_URL=https://sounding.example\n');
  const PORT = await freePort();
  const proxy = await startProxy([hub]);
  const env = { PORT, GITHUB_API_URL: hub.apiUrl, http_proxy: proxy.url };
  const server = new AppProcess({ folder, env });
  try {
    await server.logged((line) => line.msg.startsWith('Listening'));
    const page = await (await fetch(`http://127.0.0.1:${PORT}/`)).text();
    expect(page).toContain(`action="${hub.url}/settings/apps/new"`);
    expect(JSON.parse(/value='([^']*)'/.exec(page)[1])).toMatchObject({
      ...manifest,
      public: false,
      url: 'https://sounding.example',
      hook_attributes: { url: 'https://sounding.example/api/github/webhooks' },
    });

    const back = `http://127.0.0.1:${PORT}/probot/setup?code=${app.registrationCode}`;
    const { headers } = await fetch(back, { redirect: 'manual' });
    expect(headers.get('location')).toBe(`${hub.url}/apps/sounding/installations/new`);
    await server.logged((line) => line.msg.includes('restarts by itself'));
    expect(proxy.requests[0]).toMatch(/^POST .*\/conversions/);

    expect(readFileSync(join(folder, '.env'), 'utf8')).toMatch(/^# Ours\n/);
    expect(statSync(join(folder, '.env')).mode & 0o777).toBe(0o600);
    const saved = readCredentials(readConfig(withDotEnv({}, folder), folder));
    expect(saved).toEqual(readCredentials(readConfig(app.env, folder)));
  } finally {
    await server.stop('SIGKILL');
    await Promise.all([hub.close(), proxy.close()]);
  }
});

it.each(['', 'http://localhost:3000'])(
  'offers GitHub no webhook on loopback when the public address is %j',
  async (SOUNDING_PUBLIC_URL) => {
    const hub = await startGitHub({ enterprise: true });
    const app = Object.assign(registerApp(hub), { secret: null });
    const PORT = await freePort();
    const server = new AppProcess({
      env: { PORT, SOUNDING_PUBLIC_URL, GITHUB_API_URL: hub.apiUrl },
    });
    try {
      await server.logged((line) => line.msg.startsWith('Listening'));
      expect(server.logs[0].msg).toContain('set SOUNDING_PUBLIC_URL');
      const page = await (await fetch(`http://127.0.0.1:${PORT}/`)).text();
      expect(JSON.parse(/value='([^']*)'/.exec(page)[1]).hook_attributes).toEqual({
        url: 'https://example.com/api/github/webhooks',
        active: false,
      });

      const back = `http://127.0.0.1:${PORT}/probot/setup?code=${app.registrationCode}`;
      await fetch(back, { redirect: 'manual' });
      await server.logged((line) => line.msg.includes('make the webhook active'));
      expect(withDotEnv({}, server.folder).WEBHOOK_SECRET).toMatch(/^[0-9a-f]{40}$/);
    } finally {
      await server.stop('SIGKILL');
      await hub.close();
    }
  },
);

it('offers no registration page in production', async () => {
  const server = new AppProcess({ env: { NODE_ENV: 'production' } });
  expect(await server.exited).toBe(2);
  expect(server.stderr).toContain('APP_ID, PRIVATE_KEY and WEBHOOK_SECRET are not set');
});
