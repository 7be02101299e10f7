import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { createEmulator } from 'emulate';
import { startApp, until } from '../support/app/app-process.js';
import { createDatabase, postgresUrl } from '../support/app/postgres.js';
import { RegisteredApp, manifest } from '../support/app/registered-app.js';
import { runGitBackend } from '../support/github/git-backend.js';
import { startGitHub } from '../support/github/server.js';
import { describeWith } from '../support/needs.js';
import { lines } from '../support/repository.js';

/**
 * The emulator speaks no git and makes its commit ids up. This stands before it, serves real git
 * data, and swaps the ids in `aliases`. Everything else, deliveries included, passes unchanged.
 */
async function startFront(root, targets, aliases) {
  function swap(text, from, to) {
    return aliases.reduce((result, alias) => result.replaceAll(alias[from], alias[to]), text);
  }
  const server = createServer(async (request, response) => {
    const input = await buffer(request);
    if (request.url.includes('.git/')) {
      const served = await runGitBackend(root, request, new URL(request.url, 'http://git'), input);
      return response.writeHead(served.status, served.headers).end(served.body);
    }
    const { 'content-length': length, connection, host, ...headers } = request.headers;
    const isDelivery = request.url === '/webhook';
    const address = isDelivery
      ? targets.webhook()
      : targets.api() + swap(request.url, 'real', 'made');
    const body = isDelivery ? input : swap(input.toString(), 'real', 'made') || undefined;
    const answer = await fetch(address, { method: request.method, headers, body });
    response.writeHead(answer.status, { 'content-type': 'application/json' });
    response.end(swap(await answer.text(), 'made', 'real'));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(server, { url: `http://127.0.0.1:${server.address().port}` });
}

describeWith('PostgreSQL', postgresUrl, 'against a GitHub that others wrote', () => {
  const cleanups = [];
  afterAll(async () => {
    for (const cleanup of cleanups.reverse()) await cleanup();
  });

  it('reviews a pull request and answers a command', async () => {
    const hub = await startGitHub();
    const real = hub.createRepository({ 'src/cart.ts': lines(20) }, { name: 'sam/shop' });
    const { head, base } = real.openPull({ branch: 'tax', files: { 'src/tax.ts': lines(5) } });
    const aliases = [];
    const targets = { api: () => emulator.url, webhook: () => app.webhookUrl };
    const front = await startFront(hub.root, targets, aliases);
    const app = new RegisteredApp({ apiUrl: front.url });
    const token = randomUUID();
    const registration = {
      app_id: app.id,
      slug: app.slug,
      name: manifest.name,
      private_key: app.privateKey,
      permissions: manifest.default_permissions,
      events: manifest.default_events,
      webhook_url: `${front.url}/webhook`,
      webhook_secret: app.secret,
      installations: [{ installation_id: 9, account: 'sam', repository_selection: 'all' }],
    };
    const github = {
      users: [{ login: 'sam' }],
      repos: [{ owner: 'sam', name: 'shop', auto_init: true }],
      apps: [registration],
    };
    const seed = { tokens: { [token]: { login: 'sam', scopes: ['repo'] } }, github };
    const emulator = await createEmulator({
      service: 'github',
      port: 0,
      hostname: '127.0.0.1',
      seed,
    });
    const database = await createDatabase();
    cleanups.push(
      () => hub.close(),
      () => front.close(),
      () => emulator.close(),
      database.drop,
    );
    const server = await startApp(app, { env: { DATABASE_URL: database.url } });
    cleanups.push(() => server.stop());

    async function ask(path, body?, method = body ? 'POST' : 'GET') {
      const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
      const request = { method, headers, body: JSON.stringify(body) };
      const answer = await fetch(`${emulator.url}/repos/sam/shop/${path}`, request);
      expect([path, answer.ok]).toEqual([path, true]);
      return answer.json();
    }

    const main = (await ask('git/ref/heads/main')).object.sha;
    await ask('git/refs', { ref: 'refs/heads/tax', sha: main });
    const file = { message: 'Add tax', branch: 'tax', content: btoa(lines(5)) };
    const tip = (await ask('contents/src/tax.ts', file, 'PUT')).commit.sha;
    aliases.push({ made: main, real: base.sha }, { made: tip, real: head.sha });

    await ask('pulls', { title: 'Add tax', head: 'tax', base: 'main' });
    await server.logged((line) => line.kind === 'review' && line.outcome);
    await ask('issues/1/comments', { body: '/sounding help' });
    await until('it replies', () =>
      server.logs.some((line) => line.kind === 'command' && line.outcome),
    );

    expect(server.logs.filter((line) => line.outcome && line.outcome !== 'done')).toEqual([]);
    const ours = (await ask('issues/1/comments')).filter(({ user }) => user.login === app.login);
    expect(ours.map(({ body }) => body)).toEqual([
      expect.stringContaining('src/tax.ts'),
      expect.stringContaining('/sounding review'),
    ]);
    const { check_runs: runs } = await ask(`commits/${tip}/check-runs`);
    expect(runs).toMatchObject([{ name: 'Sounding', conclusion: 'success' }]);
    expect(await ask('issues/1/labels')).toMatchObject([{ name: 'sounding:risk-A' }]);
  });
});
