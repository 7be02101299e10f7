import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { startApp, until } from '../support/app/app-process.js';
import { createDatabase, postgresUrl, runSql } from '../support/app/postgres.js';
import { registerApp } from '../support/app/registered-app.js';
import { soak } from '../support/app/soak.js';
import { reportedCommits } from '../support/app/traffic.js';
import { startGitHub } from '../support/github/server.js';
import { describeWith } from '../support/needs.js';
import { lines, scratchFolder } from '../support/repository.js';

describeWith('PostgreSQL', postgresUrl, 'several machines', () => {
  let hub, app, database, servers;

  async function start(role, env = {}, folder = scratchFolder()) {
    const options = { folder, args: ['--role', role], env: { DATABASE_URL: database.url, ...env } };
    const server = await startApp(app, options);
    servers.push(server);
    return server;
  }

  function install(options, files = {}) {
    const repo = hub.createRepository({ 'src/cart.ts': lines(20), ...files }, options);
    app.install(repo);
    return repo;
  }

  async function open(repo) {
    const pull = repo.openPull({ files: { [`src/${randomUUID()}.ts`]: lines(5) } });
    expect(await app.send(repo, 'pull_request.opened', { pull_request: pull })).toBe(200);
    return pull;
  }

  /** Resolves once a job is waiting for an answer that GitHub never gives. */
  function stall() {
    return new Promise((resolve) => {
      hub.inject({ on: /^GET .*comments/, before: () => new Promise(() => resolve()) });
    });
  }

  beforeEach(async () => {
    hub = await startGitHub();
    app = registerApp(hub);
    database = await createDatabase();
    servers = [];
  });

  afterEach(async () => {
    await Promise.all(servers.map((server) => server.stop('SIGKILL')));
    await hub.close();
    await database.drop();
  });

  it('lose nothing to duplicates, reordering, a failing GitHub and kill -9', async () => {
    const plan = { pulls: 6, deliveries: 48, kills: 3, faultEvery: 15, seconds: 120 };
    const result = await soak({ ...plan, databaseUrl: database.url });
    expect(result.problems).toEqual([]);
    expect(result.redelivered).toBeGreaterThan(0);
  }, 300_000);

  it("do not make a quiet installation wait for a busy one's backlog", async () => {
    const web = await start('web');
    const [busy, quiet] = [install(), install()];
    for (const repo of [busy, busy, busy, busy, quiet]) await open(repo);
    const worker = await start('worker', { SOUNDING_WORKERS: '1' });
    await web.idle();
    const order = worker.logs.filter(({ msg }) => msg === 'Job started');
    expect(order.map(({ repository }) => repository).indexOf(quiet.fullName)).toBe(1);
  });

  it('pass on the job of a machine that never comes back', async () => {
    const [web, lost] = await Promise.all([start('web'), start('worker')]);
    const repo = install();
    const stalled = stall();
    const pull = await open(repo);
    await stalled;
    await lost.stop('SIGKILL');
    // The silence is made to look as long as a lease, which saves sitting through it.
    const silent = `UPDATE pgboss.job SET heartbeat_on = heartbeat_on - interval '15 s'
      WHERE name = 'reports' AND state = 'active' RETURNING heartbeat_seconds`;
    expect(await runSql(database.url, silent)).toEqual([{ heartbeat_seconds: 15 }]);
    await start('worker');
    await web.idle();
    expect(reportedCommits(repo, pull.number)).toEqual([pull.head.sha]);
  });

  it('put back a job that shutdown cannot wait for, without using up a retry', async () => {
    const env = { SOUNDING_SHUTDOWN_SECONDS: '0', SOUNDING_RETRIES: '0' };
    const leaving = await start('all', env);
    const repo = install();
    const stalled = stall();
    const pull = await open(repo);
    await stalled;
    expect(await leaving.stop()).toBe(0);
    await (await start('all', env)).idle();
    expect(repo.checks).toMatchObject([{ head_sha: pull.head.sha, conclusion: 'success' }]);
  });

  it('end a job at the time limit and say so in its check', async () => {
    const server = await start('all', { SOUNDING_JOB_SECONDS: '8' });
    const repo = install();
    void stall();
    await open(repo);
    await server.idle();
    expect(repo.checks).toMatchObject([{ conclusion: 'failure' }]);
    expect(repo.checks[0].output.summary).toContain('limit of 8 seconds');
  });

  it('wait out a long rate limit in the queue, not in a slot', async () => {
    const server = await start('all', { SOUNDING_WORKERS: '1' });
    const [limited, other] = [install(), install()];
    hub.inject({ on: /^GET .*pulls/, status: 429, headers: { 'retry-after': '900' } });
    await open(limited);
    const pull = await open(other);
    await until('the other has its report', () => reportedCommits(other, pull.number).length > 0);
    const wait =
      "SELECT start_after > now() + interval '800 s' AS long FROM pgboss.job WHERE priority = 1";
    expect(await runSql(database.url, wait)).toEqual([{ long: true }]);
    expect(server.logs.find((line) => line.outcome).outcome).toBe('postponed');
  });

  it('answer 503 while the database is stuck or gone, and recover with it', async () => {
    const web = await start('web');
    const repo = install();
    const event = { pull_request: await open(repo) };

    const blocker = new pg.Client(database.url);
    await blocker.connect();
    await blocker.query('BEGIN; LOCK sounding.deliveries');
    expect(await app.send(repo, 'pull_request.synchronize', event)).toBe(503);
    await blocker.end();

    await runSql(postgresUrl, `ALTER DATABASE ${database.name} ALLOW_CONNECTIONS false`);
    const sessions = `FROM pg_stat_activity WHERE datname = '${database.name}'`;
    await runSql(postgresUrl, `SELECT pg_terminate_backend(pid, 5000) ${sessions}`);
    expect(await app.send(repo, 'pull_request.synchronize', event)).toBe(503);
    expect((await fetch(`${web.url}/readyz`)).status).toBe(503);
    expect((await fetch(`${web.url}/healthz`)).status).toBe(200);

    await runSql(postgresUrl, `ALTER DATABASE ${database.name} ALLOW_CONNECTIONS true`);
    expect(await app.send(repo, 'pull_request.synchronize', event)).toBe(200);

    await runSql(postgresUrl, `ALTER DATABASE ${database.name} ALLOW_CONNECTIONS false`);
    await runSql(postgresUrl, `SELECT pg_terminate_backend(pid, 5000) ${sessions}`);
    expect(await web.stop()).toBe(0);
  });

  it("remove an uninstalled repository from a worker's disk, and share one folder", async () => {
    const folder = scratchFolder();
    const [web] = await Promise.all([start('web'), start('worker', {}, folder)]);
    const repo = install();
    await open(repo);
    await web.idle();
    await start('worker', {}, folder);
    expect(existsSync(join(folder, '.sounding/app/worker-2/lock'))).toBe(true);

    const [installation] = app.installations.keys();
    const mirror = join(folder, `.sounding/app/worker-1/mirrors/${installation}/${repo.id}`);
    expect(existsSync(mirror)).toBe(true);
    await app.send(repo, 'installation_repositories.removed', { repositories_removed: [repo] });
    await until('the mirror is gone', () => !existsSync(mirror), 20);
  });

  it("serve each other's reports, until they expire or private ones are turned off", async () => {
    const env = { SOUNDING_PUBLIC_URL: 'https://sounding.example' };
    const allowed = { ...env, SOUNDING_PRIVATE_REPORTS: 'true' };
    const [strict, web] = await Promise.all([
      start('web', env),
      start('web', allowed),
      start('worker', allowed),
    ]);
    const repo = install({ private: true });
    const pull = await open(repo);
    await web.idle();
    function statusAt({ url }, path = new URL(repo.checks.at(-1).details_url).pathname) {
      return fetch(url + path).then(({ status }) => status);
    }
    expect([await statusAt(web), await statusAt(strict)]).toEqual([200, 404]);

    const old = new URL(repo.checks[0].details_url).pathname;
    await runSql(database.url, 'UPDATE sounding.reports SET expires_at = now()');
    expect(await statusAt(web)).toBe(404);
    await app.send(repo, 'pull_request.reopened', { pull_request: pull });
    await web.idle();
    expect([await statusAt(web), await statusAt(web, old)]).toEqual([200, 404]);
  });

  it('show metrics on the public port only to the holder of the token', async () => {
    const token = randomUUID();
    const { url } = await start('web', {
      SOUNDING_METRICS_PORT: '',
      SOUNDING_METRICS_TOKEN: token,
    });
    expect((await fetch(`${url}/metrics`)).status).toBe(401);
    const answer = await fetch(`${url}/metrics`, { headers: { authorization: `Bearer ${token}` } });
    expect(await answer.text()).toContain('sounding_queue_jobs{lane="reports",state="created"} 0');
  });
});
