import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { startApp } from '../support/app/app-process.js';
import { registerApp } from '../support/app/registered-app.js';
import { builtCli } from '../support/cli.js';
import { startGitHub } from '../support/github/server.js';
import { startModel } from '../support/model-server.js';
import { describeWith, findProgram } from '../support/needs.js';
import { startNotion, usualColumns } from '../support/notion-server.js';
import { listen, splice, startProxy, withTls } from '../support/proxy-server.js';
import { scratchFolder } from '../support/repository.js';
import { newLogin, shop } from '../support/shop.js';
import { reviewIn } from '../support/stocked-shop.js';
import { Backlog, scriptedAgent } from '../support/waves.js';

const login = 'ann:p@ss word';
const opened = [];
let hub, repo, pull, workspace;

async function kept(starting) {
  opened.push(await starting);
  return opened.at(-1);
}

beforeAll(async () => {
  hub = await kept(startGitHub());
  repo = hub.createRepository(shop, { private: true });
  pull = repo.openPull({ files: newLogin });
  workspace = repo.checkout(1).dir;
});
beforeEach(() => hub.reset());
afterAll(() => Promise.all(opened.map((server) => server.close())));

function withLogin({ host }) {
  return `ann:p%40ss%20word@${host}`;
}

function expectAllThrough(proxy, server, received) {
  const sent = proxy.requests.filter((request) => request.includes(` ${server.url}/`));
  expect(received.length).toBeGreaterThan(0);
  expect(sent).toHaveLength(received.length);
}

function allOf({ requests, gitRequests }) {
  return [...requests, ...gitRequests];
}

function actionThroughProxy(node) {
  it('sends GitHub, git, artifacts, the model and Notion through http_proxy', async () => {
    const [model, notion] = [await kept(startModel()), await kept(startNotion())];
    const proxy = await kept(startProxy([hub, model, notion], { login }));
    // A private repository's token goes only to the server's own name, which artifacts change.
    const open = hub.createRepository(shop);
    const change = open.openPull({ files: newLogin });
    const services = { ...model.env, ...notion.env(notion.addDatabase(usualColumns).id) };
    const { dir } = open.checkout(1);
    const options = { node, artifacts: true, runId: 1 };

    const env = { ...services, http_proxy: withLogin(proxy) };
    const proxied = await reviewIn(dir, open, change, { ...options, env });
    expectAllThrough(proxy, hub, allOf(hub));
    expectAllThrough(proxy, model, model.requests);
    expectAllThrough(proxy, notion, notion.requests);
    expect(open.artifacts.splice(0)).toHaveLength(1);
    const usual = await reviewIn(dir, open, change, { ...options, env: services });
    expect(proxied.comment).toBe(usual.comment);
  });

  it('tunnels https through HTTPS_PROXY, past an empty https_proxy', async () => {
    const secure = await kept(withTls(hub));
    const proxy = await kept(startProxy([secure], { login }));
    const env = {
      ...secure.env,
      GITHUB_API_URL: secure.url,
      GITHUB_GRAPHQL_URL: `${secure.url}/graphql`,
      GITHUB_SERVER_URL: secure.url,
    };
    const variables = { https_proxy: '', HTTPS_PROXY: `http://${withLogin(proxy)}` };
    const options = { node, env: { ...env, ...variables } };
    const proxied = await reviewIn(scratchFolder(), repo, pull, options);
    const tunnel = `CONNECT ${new URL(secure.url).host}`;
    expect(proxy.requests).toEqual(Array(secure.connections()).fill(tunnel));
    expect(proxied.comment).toBe((await reviewIn(scratchFolder(), repo, pull, { env })).comment);
  });
}

describeWith('openssl', findProgram('openssl'), 'the Action', () => actionThroughProxy());

const node24 = process.env.TEST_NODE_24;
describeWith(
  'Node 24 and openssl',
  node24 && findProgram('openssl'),
  'the Action on its runtime',
  () => actionThroughProxy(node24),
);

it('goes direct where no_proxy says so', async () => {
  const proxy = await kept(startProxy([hub]));
  await reviewIn(workspace, repo, pull, { env: { all_proxy: proxy.url, NO_PROXY: '127.0.0.1' } });
  expect(proxy.requests).toEqual([]);
});

describe('the CLI', () => {
  function run(backlog, args, variables) {
    const env = {
      ...process.env,
      GITHUB_API_URL: hub.apiUrl,
      GITHUB_REPOSITORY: backlog.repo.fullName,
      GITHUB_TOKEN: hub.issueToken(),
      ...variables,
    };
    const cwd = backlog.repo.checkout().dir;
    return promisify(execFile)(process.execPath, [builtCli, 'waves', ...args], { cwd, env });
  }

  function oneTask(options) {
    const backlog = new Backlog(hub, { dashboard: false });
    backlog.task('a.txt', options);
    return backlog;
  }

  describeWith('bubblewrap', findProgram('bwrap'), 'in the sandbox', () => {
    it('gives the proxy to the agent, and not to a proof that has no network', async () => {
      const proxy = await kept(startProxy([hub]));
      const script = 'echo "$http_proxy $NO_PROXY" > a.txt';
      const backlog = oneTask({ script, proof: 'test -z "$http_proxy"' });
      const variables = { http_proxy: proxy.url, NO_PROXY: 'shop.test' };
      await run(backlog, ['--agent-command', scriptedAgent], variables);
      expect(backlog.repo.bare.git('show', 'sounding/issue-1:a.txt')).toBe(
        `${proxy.url} shop.test`,
      );
      expectAllThrough(proxy, hub, allOf(hub));
    });
  });

  describeWith('openssl', findProgram('openssl'), 'with an https proxy', () => {
    it("checks the proxy's own name, not the target's", async () => {
      const proxy = await kept(startProxy([hub]));
      const secure = await kept(withTls(proxy));
      const api = hub.apiUrl.replace('127.0.0.1', 'localhost');
      const { stdout } = await run(oneTask(), ['--dry-run', '--format', 'json'], {
        NODE_EXTRA_CA_CERTS: secure.env.NODE_EXTRA_CA_CERTS,
        GITHUB_API_URL: api,
        http_proxy: secure.url,
        no_proxy: '127.0.0.1',
      });
      expect(JSON.parse(stdout).waves).toEqual([[1]]);
      expectAllThrough(proxy, { url: api }, hub.requests);
    });
  });

  it('follows a SOCKS5 proxy', async () => {
    const ports = new Set();
    const server = createServer(async (socket) => {
      await once(socket, 'data');
      socket.write(Buffer.from([5, 0]));
      const [request] = await once(socket, 'data');
      ports.add(request.readUInt16BE(request.length - 2));
      socket.write(Buffer.from([5, 0, 0, 1, 0, 0, 0, 0, 0, 0]));
      splice(socket, new URL(hub.url).port);
    });
    const { port } = await kept(listen(server));
    // Only the proxy can make anything of this name.
    const { stdout } = await run(oneTask(), ['--dry-run', '--format', 'json'], {
      GITHUB_API_URL: hub.apiUrl.replace('127.0.0.1', 'github.test'),
      ALL_PROXY: `socks5h://127.0.0.1:${port}`,
    });
    expect(JSON.parse(stdout).waves).toEqual([[1]]);
    expect([...ports]).toEqual([Number(new URL(hub.url).port)]);
  });

  it('fails, and does not go direct, when the proxy refuses the login', async () => {
    const proxy = await kept(startProxy([hub], { login }));
    const running = run(oneTask(), ['--dry-run'], { http_proxy: `ann:wrong@${proxy.host}` });
    await expect(running).rejects.toMatchObject({
      stderr: expect.stringMatching(/^error: The request through the proxy [\d.:]+ failed: .*407/),
    });
    expect(allOf(hub)).toEqual([]);
  });
});

it('sends the requests of the App and of its workers through the proxy in .env', async () => {
  const proxy = await kept(startProxy([hub]));
  const app = registerApp(hub);
  app.install(repo);
  repo.comments.length = 0;
  const folder = scratchFolder();
  writeFileSync(join(folder, '.env'), `http_proxy=${proxy.url}\n`);
  const server = await startApp(app, { folder });
  try {
    await app.send(repo, 'pull_request.opened', { pull_request: pull });
    await server.logged(({ kind, outcome }) => kind === 'review' && outcome === 'done');
  } finally {
    await server.stop();
  }
  expect(repo.comments).toHaveLength(1);
  expectAllThrough(proxy, hub, allOf(hub));
});
