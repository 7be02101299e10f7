import { runAction } from '../../support/action.js';
import { startApp, until } from '../../support/app/app-process.js';
import { registerApp } from '../../support/app/registered-app.js';
import { startGitHub } from '../../support/github/server.js';
import { describeWith, findProgram } from '../../support/needs.js';
import { Backlog, scriptedAgent } from '../../support/waves.js';

// One each, since the tests run side by side.
let hubs;
beforeAll(async () => (hubs = { action: await startGitHub(), app: await startGitHub() }));
afterAll(() => Promise.all(Object.values(hubs).map((hub) => hub.close())));

function twelveIssues(hub) {
  const backlog = new Backlog(hub, { maxThreads: 4, proof: 'true' });
  backlog.task('lib/shared.txt', { scope: 'lib/**' });
  backlog.task('lib/shared.txt');
  backlog.task('chain/a.txt');
  backlog.task('chain/b.txt', { more: 'Depends on #3', proof: 'cat chain/a.txt chain/b.txt' });
  backlog.task('chain/c.txt', { proof: 'cat chain/b.txt chain/c.txt' });
  backlog.repo.issues.get(5).blockedBy = [4];
  backlog.task('loop/a.txt', { more: 'Blocked by #7' });
  backlog.task('loop/b.txt', { more: 'Blocked by #6' });
  backlog.task('failing.txt', { proof: 'echo 2 tests failed; false' });
  backlog.task('empty.txt', { script: 'true' });
  backlog.task('edited.txt', { author: 'stranger' });
  backlog.edit(10, 'stranger', { body: 'do: echo other > edited.txt' });
  backlog.task('free/a.txt');
  backlog.task('free/b.txt');
  return backlog;
}

/** Stands in for a quarter of an hour going by. */
function endLeases({ repo }) {
  const plan = repo.bare.git('show', 'sounding/state:st-plan.jsonl');
  const aged = plan.replace(/(?<="lease_expires_at":")\d{4}/g, '2001');
  expect(aged).not.toBe(plan);
  repo.commitTo('sounding/state', { 'st-plan.jsonl': aged });
}

/**
 * Kills the runner that has pushed a branch and is about to open its pull request. Its git
 * processes outlive it, so this resolves only when none of them can move a branch any more.
 */
async function killBeforeFirstPull(hub, kill) {
  await new Promise((resolve) => {
    async function before() {
      await kill();
      hub.tokens.clear();
      resolve();
    }
    hub.inject({ on: /^POST .*pulls$/, drop: true, before });
  });
  await until('every push has been answered', () => hub.gitRequests.every(({ status }) => status));
}

/** Holds the first request of this kind until the other runner sends it too, so that they do race. */
function meetAt(hub, on) {
  let arrive;
  const second = new Promise((resolve) => (arrive = resolve));
  hub.inject({ on, before: () => second });
  hub.inject({ on, before: arrive });
}

function isSurvey({ query }) {
  return query.labels === 'sounding:ready';
}

function whenStarted(hub, before) {
  hub.inject({ on: ({ body }) => body?.labels?.[0] === 'sounding:running', before });
}

function permutations(items) {
  if (items.length < 2) return [items];
  return items.flatMap((item, index) =>
    permutations(items.toSpliced(index, 1)).map((rest) => [item, ...rest]),
  );
}

/** Every order ends in the same tree. Orders that have merged the same set share their work. */
function expectMergeInAnyOrder({ repo, pulls }) {
  const heads = pulls.filter(({ state }) => state === 'open').map(({ head }) => head.sha);
  const merges = new Map();
  function merge(onto, head) {
    const key = `${onto.tree} ${head}`;
    if (merges.has(key)) return merges.get(key);
    const tree = repo.bare.git('merge-tree', '--write-tree', onto.commit, head);
    const commit = repo.bare.git('commit-tree', tree, '-p', onto.commit, '-p', head, '-m', 'Merge');
    return merges.set(key, { tree, commit }).get(key);
  }
  const ends = permutations(heads).map((order) => order.reduce(merge, { commit: 'main' }).tree);
  expect(new Set(ends).size).toBe(1);
}

/** `run` is one more scheduled run, and `afterMerge` whatever a merge sets off. */
async function expectTheRightOutcome(backlog, run, afterMerge = run) {
  const { hub, repo } = backlog;
  function labels() {
    return Array.from({ length: 12 }, (_, index) => backlog.label(index + 1)).join(' ');
  }
  expect(backlog.proposed).toEqual([1, 3, 11, 12]);
  expect(labels()).toBe(
    'review ready review ready ready blocked blocked blocked blocked blocked review review',
  );
  expect(backlog.status(2)).toContain('overlaps that of #1');
  expect(backlog.status(5)).toContain('waits for #4');
  expect(backlog.status(6)).toMatch(/cycle.*#6 and #7/);
  expect(backlog.status(8)).toMatch(/```text\n[^`]*2 tests failed/);
  expect(backlog.status(9)).toContain('The diff is empty');
  expect(backlog.status(10)).toContain('edited after it was labelled, by `stranger`');
  for (const { number } of backlog.pulls) expect(repo.commentsOn(number)).toHaveLength(1);
  expect(backlog.dashboards).toHaveLength(1);
  expectMergeInAnyOrder(backlog);

  const refs = backlog.refs();
  hub.reset();
  await run();
  expect(hub.requests.length).toBeGreaterThan(12);
  expect([
    hub.writes().filter((write) => !write.endsWith('access_tokens')),
    backlog.refs(),
  ]).toEqual([[], refs]);

  for (const [merged, next] of [
    [
      [12, 3, 1],
      [2, 4, 11],
    ],
    [[4], [2, 5, 11]],
  ]) {
    for (const number of merged) backlog.merge(number);
    await afterMerge();
    expect(backlog.proposed).toEqual(next);
    expectMergeInAnyOrder(backlog);
  }
  for (const number of [5, 11, 2]) backlog.merge(number);
  expect(backlog.pulls).toHaveLength(7);
  expect(repo.bare.git('show', 'main:lib/shared.txt')).toBe('issue-1\nissue-2');
}

const slow = 900_000;

describeWith(
  'bubblewrap',
  findProgram('bwrap'),
  'twelve issues, with racing, dying and expiring runners',
  () => {
    it.concurrent(
      'through the Action',
      async () => {
        const hub = hubs.action;
        const backlog = twelveIssues(hub);
        function start(options = {}) {
          const inputs = { 'agent-command': scriptedAgent };
          const workspace = backlog.repo.checkout().dir;
          return runAction(backlog.repo, { event: 'schedule', inputs, workspace, ...options });
        }
        async function run() {
          expect(await start()).toMatchObject({ code: 0 });
        }

        let child;
        const killed = killBeforeFirstPull(hub, () => child.kill('SIGKILL'));
        const { code, stdout } = await start({ onStart: (started) => (child = started) });
        expect(`${code}: ${stdout}`).toMatch(/^SIGKILL/);
        await killed;
        endLeases(backlog);

        const token = hub.issueToken();
        whenStarted(hub, () => hub.tokens.delete(token));
        const expired = await start({ token });
        expect(expired.commands('error')).toEqual([expect.stringContaining('may have expired')]);
        endLeases(backlog);

        meetAt(hub, isSurvey);
        await Promise.all([run(), run()]);
        await expectTheRightOutcome(backlog, run);
      },
      slow,
    );

    it.concurrent(
      'through the App',
      async () => {
        const hub = hubs.app;
        const backlog = twelveIssues(hub);
        const { repo } = backlog;
        const app = registerApp(hub);
        app.install(repo);
        const agents = { scripted: { command: scriptedAgent, repositories: ['acme/*'] } };
        const env = {
          SOUNDING_WAVES_AGENTS: JSON.stringify(agents),
          SOUNDING_WAVES_SCHEDULE: '0 0 1 1 *',
        };
        const servers = [];
        async function start() {
          const server = await startApp(app, { env });
          servers.push(server);
          return server;
        }
        function runsOf(server) {
          return server.logs.filter(({ kind, outcome }) => kind === 'waves' && outcome);
        }
        async function send(name, fields) {
          const server = servers.findLast(({ url }) => app.webhookUrl.startsWith(`${url}/`));
          const before = runsOf(server).length;
          await app.send(repo, name, fields);
          await until('the job has ended', () => runsOf(server).length > before, 600);
          expect(runsOf(server).at(-1)).toMatchObject({ outcome: 'done' });
        }

        try {
          // The schedule fires when a server starts.
          const doomed = start();
          await Promise.all([
            doomed,
            killBeforeFirstPull(hub, async () => (await doomed).stop('SIGKILL')),
          ]);
          endLeases(backlog);

          meetAt(hub, /^GET .*pulls$/);
          // Both are then past their first fetch and their reports, during which git cannot renew a
          // token. The server sees to it that none expires there, and this must not revoke one.
          meetAt(hub, isSurvey);
          whenStarted(hub, () => hub.tokens.clear());
          for (const server of await Promise.all([start(), start()])) {
            await until('its run has ended', () => runsOf(server).length > 0, 600);
            expect(runsOf(server)).toMatchObject([{ outcome: 'done' }]);
          }
          const label = { name: 'sounding:ready' };
          await expectTheRightOutcome(
            backlog,
            () => send('issues.labeled', { issue: repo.issues.get(2), label }),
            () => send('pull_request.closed', { pull_request: backlog.pullFor(1) }),
          );
        } finally {
          await Promise.all(servers.map((server) => server.stop()));
        }
      },
      slow,
    );
  },
);
