import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { cloneUrls } from '../../src/github/clone-urls.js';
import { runAction } from '../support/action.js';
import { startGitHub } from '../support/github/server.js';
import { fingerprint } from '../support/installs.js';
import { describeWith, findProgram } from '../support/needs.js';
import { scratchFolder, TestRepository } from '../support/repository.js';
import { newLogin, shop } from '../support/shop.js';
import { breakingChange, reviewIn, stockedShop } from '../support/stocked-shop.js';
import { Backlog, scriptedAgent } from '../support/waves.js';
import { forkOf, giveAway, sparseCheckout } from '../support/workspaces.js';

let hub, repo, pull, fork, usual;

beforeAll(async () => {
  hub = await startGitHub();
  repo = stockedShop(hub, { private: true });
  fork = forkOf(repo);
  // The fork knows neither this setting nor the commits around it.
  repo.commitTo('main', { '.github/sounding.yml': 'components:\n  Doorkeeper: [src/auth]\n' });
  pull = repo.openPull({ files: breakingChange });
  fork.bare.git('fetch', '--quiet', repo.bare.dir, 'refs/pull/1/head:refs/heads/change-1');
  repo.commitTo('main', { 'src/later.ts': 'export const later = 1;\n' });
  usual = await reviewIn(repo.checkout(1).dir, repo, pull);
});
beforeEach(() => hub.reset());
afterAll(() => hub.close());

function reportOf({ outputs }) {
  return readFileSync(outputs['report-path'], 'utf8');
}

/** The same comment and report as from the default checkout, and not a byte changed in this one. */
async function expectTheUsualReview({ dir }, options = {}) {
  const before = fingerprint(dir);
  const run = await reviewIn(dir, repo, pull, options);
  expect(run.comment).toBe(usual.comment);
  expect(reportOf(run)).toBe(reportOf(usual));
  expect(fingerprint(dir)).toEqual(before);
}

it('compares with a comment that needed the base settings and every source file', () => {
  expect(usual.comment).toContain('Doorkeeper');
  expect(usual.comment).toMatch(/`total` now requires `tax`.* 61 uses/);
});

describe("a container job, whose workspace is another user's", () => {
  function strangers(checkout) {
    const { dir } = checkout;
    const env = giveAway(dir);
    const { stderr } = spawnSync('git', ['status'], { cwd: dir, env: { ...process.env, ...env } });
    expect(stderr.toString()).toContain('dubious ownership');
    return { workspace: dir, env };
  }

  it('reviews, and leaves the git config alone', async () => {
    const config = readFileSync(process.env.GIT_CONFIG_GLOBAL, 'utf8');
    const checkout = repo.checkout(1);
    await expectTheUsualReview(checkout, strangers(checkout));
    expect(readFileSync(process.env.GIT_CONFIG_GLOBAL, 'utf8')).toBe(config);
  });

  it('reviews where git trusts no folder and no bare repository', async () => {
    const { dir } = new TestRepository().write({ config: '[safe]\nbareRepository = explicit\n' });
    const env = { GIT_CONFIG_GLOBAL: `${dir}/config`, GIT_TEST_ASSUME_DIFFERENT_OWNER: '1' };
    await expectTheUsualReview(repo.checkout(1), { env });
  });

  it('answers a command', async () => {
    repo.comments.length = 0;
    const comment = repo.comment(1, '/sounding review');
    const payload = repo.event('created', { issue: pull, comment });
    const place = strangers(repo.checkout());
    const run = await runAction(repo, { event: 'issue_comment', payload, ...place });
    expect(run.code).toBe(0);
    expect(repo.comments[1].body).toContain(usual.summary.trim());
  });

  it('publishes', async () => {
    repo.comments.length = 0;
    const source = { id: 7, event: 'pull_request', head_sha: pull.head.sha };
    const run = await runAction(repo, {
      event: 'workflow_run',
      payload: repo.event('completed', { workflow_run: source }),
      inputs: { 'report-path': usual.outputs['report-path'] },
      ...strangers(repo.checkout()),
    });
    expect([run.code, run.outputs['risk-score']]).toEqual([0, usual.outputs['risk-score']]);
    expect(repo.comments[0].body).toContain('`total` now requires `tax`');
  });

  it('builds the docs in the workspace, for a merge group', async () => {
    const settings = 'docs:\n  build:\n    command: cat installed.txt; exit 3\n';
    const site = hub.createRepository({ ...shop, '.github/sounding.yml': settings });
    const base_sha = site.bare.tip('refs/heads/main');
    const head_sha = site.commitTo('main', newLogin);
    const run = await runAction(site, {
      event: 'merge_group',
      payload: site.event('checks_requested', { merge_group: { base_sha, head_sha } }),
      inputs: { 'docs-build': true },
      ...strangers(site.checkout().write({ 'installed.txt': 'From an earlier step' })),
    });
    expect(run.stdout).toContain('Sounding: From an earlier step');
    expect(site.checks).toMatchObject([{ head_sha }]);
  });

  async function expectWaves(sandbox) {
    const backlog = new Backlog(hub, { dashboard: false });
    backlog.task('a.txt', { proof: 'git cat-file -e HEAD:README.md' });
    const run = await runAction(backlog.repo, {
      event: 'schedule',
      inputs: { 'agent-command': scriptedAgent, sandbox },
      ...strangers(backlog.repo.checkout()),
    });
    expect([run.code, backlog.proposed]).toEqual([0, [1]]);
  }

  describeWith('bubblewrap', findProgram('bwrap'), 'in the sandbox', () => {
    it('runs waves', () => expectWaves('auto'));
  });

  if (!findProgram('bwrap')) it('runs waves with no sandbox', () => expectWaves('none'));
});

describe("a workspace whose origin is the contributor's fork", () => {
  function forkCheckout(...flags) {
    const checkout = fork.checkout();
    checkout.git('fetch', '--quiet', ...flags, fork.bare.dir, 'refs/heads/*:refs/remotes/origin/*');
    checkout.git('checkout', '--quiet', 'change-1');
    return checkout;
  }

  it.each(['--depth=1', '--unshallow'])('reviews from %s, and asks it nothing', async (depth) => {
    await expectTheUsualReview(forkCheckout(depth));
    expect(hub.gitRequests.filter(({ path }) => !path.includes(repo.fullName))).toEqual([]);
  });

  it('pushes the branches of waves to the base repository, on its newest commit', async () => {
    const backlog = new Backlog(hub, { dashboard: false });
    const elsewhere = await startGitHub();
    const workspace = forkOf(backlog.repo, elsewhere).checkout().dir;
    const tip = backlog.repo.commitTo('main', { 'later.txt': 'Later\n' });
    backlog.task('a.txt');
    const inputs = { 'agent-command': scriptedAgent, sandbox: 'none' };
    await runAction(backlog.repo, { event: 'schedule', inputs, workspace });
    await elsewhere.close();
    expect(backlog.repo.bare.git('rev-parse', 'sounding/issue-1^')).toBe(tip);
    expect(elsewhere.gitRequests).toEqual([]);
  });
});

describe('a sparse, partial, shallow checkout', () => {
  it.each([
    ['blob:none', false],
    ['blob:none', true],
    ['tree:0', false],
  ])('reviews with the filter %s (credentials kept: %s)', async (filter, kept) => {
    const token = kept ? hub.issueToken() : undefined;
    await expectTheUsualReview(sparseCheckout(repo, 1, { filter, token }));
    expect(hub.gitRequests.length).toBeLessThanOrEqual(30);
  });

  it('needs no more requests for five times the files and twice the history', async () => {
    const counts = [];
    for (const size of [
      { files: 60, commits: 35 },
      { files: 300, commits: 70 },
    ]) {
      const large = stockedShop(hub, size);
      const change = large.openPull({ files: breakingChange });
      hub.reset();
      await reviewIn(sparseCheckout(large, 1).dir, large, change);
      counts.push(hub.gitRequests.length);
    }
    expect(counts[1]).toBe(counts[0]);
    expect(counts[0]).toBeLessThanOrEqual(30);
  });
});

describe('an origin that is not on GitHub', () => {
  it('is used when it mirrors the repository, and is sent no token', async () => {
    const elsewhere = await startGitHub();
    const mirror = elsewhere.createRepository({}, { name: repo.fullName });
    mirror.bare.git('fetch', '--quiet', repo.bare.dir, '+refs/*:refs/*');
    const checkout = repo.checkout(1);
    checkout.git('remote', 'set-url', 'origin', mirror.cloneUrl);
    await expectTheUsualReview(checkout).finally(() => elsewhere.close());
    const sent = new Set(elsewhere.gitRequests.map(({ authorization }) => authorization));
    expect([sent, hub.gitRequests]).toEqual([new Set([undefined]), []]);
  });

  it.each(['checkout', 'environment'])('is reached by a rewrite in the %s', async (place) => {
    const checkout = repo.checkout(1);
    const key = `url.file://${repo.bare.dir}.insteadOf`;
    const env = { GIT_CONFIG_COUNT: '1', GIT_CONFIG_KEY_0: key, GIT_CONFIG_VALUE_0: repo.cloneUrl };
    if (place === 'checkout') checkout.git('config', key, repo.cloneUrl);
    await expectTheUsualReview(checkout, place === 'environment' ? { env } : {});
    expect(hub.gitRequests).toEqual([]);
  });

  const own = 'https://github.com/acme/shop.git';
  it.each([
    ['https://github.com/acme/shop', [own]],
    ['https://bot:old@github.com/acme/shop.git', [own]],
    ['https://github.com/contributor/shop', [own]],
    ['git@github.com:contributor/shop.git', [own]],
    ['git@github.com:Acme/Shop.git', ['git@github.com:Acme/Shop.git', own]],
    ['https://git.example/not-acme/shop', [own]],
    ['/srv/cache.git', [own, '/srv/cache.git']],
  ])('with the origin %s, tries %j', (origin, urls) => {
    const github = { repository: 'acme/shop', cloneUrl: own };
    expect(cloneUrls(github, origin)).toEqual(urls);
  });
});

describeWith('bubblewrap', findProgram('bwrap'), 'the sandbox', () => {
  it("shows the checkout's objects and hides the rest, even when it is on PATH", async () => {
    const backlog = new Backlog(hub, { dashboard: false });
    const workspace = backlog.repo.checkout().dir;
    const proof = `git cat-file -e HEAD:README.md && test ! -e ${workspace}/.git/config`;
    backlog.task('a.txt', { proof });
    const env = { PATH: `${process.env.PATH}:${workspace}` };
    const inputs = { 'agent-command': scriptedAgent };
    await runAction(backlog.repo, { event: 'schedule', inputs, workspace, env });
    expect(backlog.proposed).toEqual([1]);
  });
});

it('names the permission when there is nothing to borrow and the fetch is refused', async () => {
  const token = hub.issueToken({ permissions: { pull_requests: 'write' } });
  const workspace = scratchFolder();
  const run = await runAction(repo, { event: 'pull_request', token, workspace });
  expect([run.code, run.commands('error')]).toEqual([
    2,
    [expect.stringMatching(/could not be fetched.*`contents: read`/)],
  ]);
});
