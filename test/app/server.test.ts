import { createHash, randomUUID } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { AppProcess, startApp, until } from '../support/app/app-process.js';
import { deliveryHeaders, registerApp } from '../support/app/registered-app.js';
import { soak } from '../support/app/soak.js';
import { reportedCommits } from '../support/app/traffic.js';
import { startGitHub } from '../support/github/server.js';
import { lines, scratchFolder } from '../support/repository.js';

// The embedded database takes seconds to create, so these tests share one folder and take turns.
const folder = scratchFolder();
const data = join(folder, '.sounding/app');

describe('a server on the embedded database', () => {
  let hub, app, server, repo, installation, missed;
  const flushes = join(folder, 'flushes');
  const env = {
    SOUNDING_SETTLE_SECONDS: '1',
    SOUNDING_RETRIES: '1',
    SOUNDING_WORKERS: '2',
    SOUNDING_PUBLIC_URL: 'https://sounding.example',
    NODE_OPTIONS: `${process.env.NODE_OPTIONS} --require ${JSON.stringify(`${flushes}.cjs`)}`,
  };

  function open(options = {}, on = repo) {
    return on.openPull({ files: { [`src/${randomUUID()}.ts`]: lines(5) }, ...options });
  }

  async function review(pull, on = repo) {
    expect(await app.send(on, 'pull_request.opened', { pull_request: pull })).toBe(200);
    await server.idle();
  }

  function checksOn(commit) {
    return repo.checks.filter((run) => run.head_sha === commit);
  }

  function mirror() {
    return join(data, 'mirrors', String(installation.id), String(repo.id));
  }

  beforeAll(async () => {
    hub = await startGitHub({ enterprise: true });
    app = registerApp(hub);
    repo = hub.createRepository({ 'src/cart.ts': lines(20) }, { private: true });
    installation = app.install(repo);
    missed = open({ fork: true });
    await app.send(repo, 'pull_request.opened', { pull_request: missed });
    // These push the one that matters on to the second page.
    for (let star = 0; star < 110; star++) await app.send(repo, 'star.created');
    writeFileSync(
      `${flushes}.cjs`,
      `const fs = require('node:fs');
       const flush = fs.fsyncSync;
       fs.fsyncSync = (file) => { flush(file); fs.appendFileSync(${JSON.stringify(flushes)}, '.'); };`,
    );
    server = await startApp(app, { folder, env, createsDatabase: true });
  });

  afterEach(() => hub.reset());

  afterAll(async () => {
    await server?.stop();
    await hub.close();
  });

  it('asks for the delivery that it missed, and comments on that fork', async () => {
    await until('the comment is there', () => repo.commentsOn(missed.number).length > 0);
    await server.idle();
    expect(reportedCommits(repo, missed.number)).toEqual([missed.head.sha]);
    expect(repo.commentsOn(missed.number)[0].user.login).toBe('sounding[bot]');
    expect(checksOn(missed.head.sha)).toMatchObject([{ conclusion: 'success' }]);
    expect(hub.writes().filter((write) => write.endsWith('/attempts'))).toHaveLength(1);
    expect(server.logs.find((line) => line.outcome).delivery).toBe(app.attempts[0].guid);
  });

  it('stores nothing that is unsigned, malformed or too large', async () => {
    const body = JSON.stringify(app.payload(repo, 'opened', { pull_request: missed }));
    async function post(text, secret = app.secret, url = app.webhookUrl) {
      const headers = deliveryHeaders(secret, 'pull_request', text);
      return (await fetch(url, { method: 'POST', headers, body: text })).status;
    }
    expect(await post(body, 'another secret')).toBe(400);
    expect(await post(body, 'another secret', server.url)).toBe(400);
    expect(await post('{"action":')).toBe(400);
    expect(await post('{"action":"opened"}')).toBe(422);
    expect(await post(' '.repeat(26 * 2 ** 20))).toBe(413);
    expect(await server.metric('sounding_queue_jobs')).toBe(0);
  });

  it('flushes a delivery to disk before it answers', async () => {
    const before = readFileSync(flushes).length;
    const gone = { installation: { id: 1 }, action: 'deleted' };
    for (let count = 0; count < 10; count++) await app.deliver('installation', gone);
    expect(readFileSync(flushes).length - before).toBeGreaterThanOrEqual(10);
  });

  it('serves the HTML report of a repository for as long as it is public', async () => {
    const shown = hub.createRepository({ 'src/cart.ts': lines(20) });
    app.install(shown);
    await review(shown.openPull({ files: { 'src/auth/token.ts': lines(300) } }), shown);
    const link = new URL(shown.checks[0].details_url);
    expect(link.href).toMatch(/^https:\/\/sounding.example\/reports\/[\w-]{43}$/);
    expect(shown.comments[0].body).toContain(link.href);
    expect(checksOn(missed.head.sha)[0].details_url).toBeUndefined();

    const answer = await fetch(server.url + link.pathname);
    const page = await answer.text();
    const [, script] = /<script>([^]*)<\/script>/.exec(page);
    const hash = createHash('sha256').update(script).digest('base64');
    expect(page).toContain('src/auth/token.ts');
    expect(answer.headers.get('content-security-policy')).toContain(
      `default-src 'none'; script-src 'sha256-${hash}';`,
    );
    expect((await fetch(`${server.url}/reports/${'a'.repeat(43)}`)).status).toBe(404);

    await app.send(shown, 'repository.privatized');
    expect((await fetch(server.url + link.pathname)).status).toBe(404);
  });

  it('gives ten quick pushes one report, for the newest head', async () => {
    const pull = open();
    const events = Array.from({ length: 10 }, (_, push) => {
      repo.push(pull.number, { 'src/cart.ts': lines(21 + push) });
      return app.payload(repo, 'synchronize', { pull_request: pull });
    });
    await Promise.all(events.reverse().map((event) => app.deliver('pull_request', event)));
    await server.idle();
    expect(reportedCommits(repo, pull.number)).toEqual([pull.head.sha]);
    expect(hub.writes().filter((write) => /comments|check-runs/.test(write))).toHaveLength(2);
    const jobs = server.logs.filter(
      (line) => line.outcome && line.subject === `thread/${pull.number}`,
    );
    expect(jobs).toHaveLength(1);
  });

  it('runs a command once, however often it is delivered', async () => {
    const comment = repo.comment(missed.number, '/sounding hlep\n\0 \uD800');
    const event = app.payload(repo, 'created', { issue: missed, comment });
    const guid = randomUUID();
    expect(await app.deliver('issue_comment', event, guid)).toBe(200);
    await server.idle();
    expect(repo.commentsOn(missed.number).at(-1).body).toContain('/sounding help');

    hub.reset();
    expect(await app.deliver('issue_comment', event, guid)).toBe(200);
    await server.idle();
    expect(hub.requests).toEqual([]);
  });

  it('completes the check with the reason when retries run out, and a re-run mends it', async () => {
    const pull = open({ fork: true });
    hub.inject({ on: /info\/refs/, status: 500, times: Infinity });
    await review(pull);
    expect(hub.gitRequests).toHaveLength(2);
    const [run] = checksOn(pull.head.sha);
    expect(run.conclusion).toBe('failure');
    expect(run.output.summary).toMatch(/git fetch failed.*500/);

    hub.reset();
    const asked = { head_sha: pull.head.sha, app: { id: app.id }, pull_requests: [] };
    await app.send(repo, 'check_run.rerequested', { check_run: asked });
    await server.idle();
    expect(checksOn(pull.head.sha).at(-1).conclusion).toBe('success');
    expect(reportedCommits(repo, pull.number)).toEqual([pull.head.sha]);
  });

  it('checks a merge group', async () => {
    const commit = repo.commitTo('gh-readonly-queue/main/pr-1', { 'src/queued.ts': lines(3) });
    const group = { head_sha: commit, base_sha: missed.base.sha, base_ref: 'refs/heads/main' };
    await app.send(repo, 'merge_group.checks_requested', { merge_group: group });
    await server.idle();
    expect(checksOn(commit)).toMatchObject([{ conclusion: 'success' }]);
  });

  it('renews a token that expires in the middle of a job, for that repository alone', async () => {
    const pull = open();
    hub.inject({ on: /^GET .*comments/, before: () => hub.tokens.clear() });
    await review(pull);
    expect(reportedCommits(repo, pull.number)).toEqual([pull.head.sha]);
    const mints = hub.requests.filter(({ path }) => path.endsWith('/access_tokens'));
    expect(mints.map(({ body }) => body.repository_ids)).toEqual([[repo.id]]);
    expect(server.logs.findLast((line) => line.outcome)).toMatchObject({
      outcome: 'done',
      attempt: 1,
    });
  });

  it('replaces a damaged mirror', async () => {
    writeFileSync(join(mirror(), 'git/HEAD'), '');
    const pull = open();
    await review(pull);
    expect(reportedCommits(repo, pull.number)).toEqual([pull.head.sha]);
  });

  it('lets no token or key reach the disk or the log', () => {
    const files = readdirSync(data, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => readFileSync(join(entry.parentPath, entry.name)));
    const places = [...files, Buffer.from(JSON.stringify(server.logs))];
    const encoded = app.issuedTokens.map((token) => btoa(`x-access-token:${token}`));
    const secrets = [...app.issuedTokens, ...encoded, app.secret, app.privateKey.split('\n')[1]];
    expect(app.issuedTokens.length).toBeGreaterThan(1);
    expect(secrets.filter((secret) => places.some((place) => place.includes(secret)))).toEqual([]);
  });

  it('answers health checks, and keeps metrics off the public port', async () => {
    const answers = ['healthz', 'readyz', 'metrics'].map((path) => fetch(`${server.url}/${path}`));
    expect((await Promise.all(answers)).map(({ status }) => status)).toEqual([200, 200, 404]);
    expect(await server.metric('sounding_deliveries_total')).toBeGreaterThan(10);
  });

  it('does not share its folder with a second server', async () => {
    const second = new AppProcess({ folder, env: app.env });
    expect(await second.exited).toBe(2);
    expect(second.stderr).toContain('Another Sounding is running');
  });

  it("accepts GitHub's example of every event that the App subscribes to", async () => {
    const subscribed =
      /^(pull_request|issues|issue_comment|check_\w+|merge_group|repository|installation\w*)$/;
    const examples = createRequire(import.meta.url)('@octokit/webhooks-examples')
      .filter(({ name }) => subscribed.test(name))
      .flatMap(({ name, examples }) => examples.map((example) => [name, example]));
    const statuses = [];
    for (const [name, example] of examples) {
      // Some were recorded from plain webhooks, which unlike an App's name no installation.
      statuses.push(await app.deliver(name, { installation: { id: 1 }, ...example }));
    }
    expect(examples.length).toBeGreaterThan(100);
    expect(new Set(statuses)).toEqual(new Set([200]));
    // This GitHub knows none of their installations, so the jobs end without a retry.
    await server.idle();
    expect(hub.writes()).toEqual([]);
  });

  it('removes the mirror when the App is uninstalled', async () => {
    expect(existsSync(mirror())).toBe(true);
    await app.send(repo, 'installation.deleted');
    await until('the mirror is gone', () => !existsSync(join(mirror(), '..')), 20);
  });

  it('finishes the job in hand before it stops', async () => {
    const pull = open();
    hub.inject({ on: /^POST .*comments/, before: () => void server.stop() });
    await app.send(repo, 'pull_request.opened', { pull_request: pull });
    expect(await server.exited).toBe(0);
    expect(checksOn(pull.head.sha)).toMatchObject([{ conclusion: 'success' }]);
    expect(existsSync(join(data, 'lock'))).toBe(false);
  });
});

it('loses nothing to duplicates, reordering, a failing GitHub and kill -9', async () => {
  const plan = { pulls: 3, deliveries: 21, kills: 2, faultEvery: 9, seconds: 60 };
  const result = await soak({ ...plan, folder });
  expect(result.problems).toEqual([]);
  expect(result.killedJobs).toBeGreaterThan(0);
  expect(result.redelivered).toBeGreaterThan(0);
  expect(Object.keys(result.faults)).toEqual(expect.arrayContaining(['403', '429', '500', '502']));
}, 300_000);
