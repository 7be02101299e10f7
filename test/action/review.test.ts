import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { actionManifest, runAction } from '../support/action.js';
import { projectRoot } from '../support/cli.js';
import { readOnly, startGitHub } from '../support/github/server.js';
import { describeWith } from '../support/needs.js';
import { scratchFolder, TestRepository } from '../support/repository.js';
import { newLogin, shop, typoFix } from '../support/shop.js';

let hub;

beforeAll(async () => {
  hub = await startGitHub();
});
beforeEach(() => hub.reset());
afterAll(() => hub.close());

function onPull(repo, pull, options = {}) {
  return runAction(repo, {
    event: 'pull_request',
    payload: repo.event('synchronize', { pull_request: pull }),
    workspace: options.workspace ?? repo.checkout(pull.number).dir,
    ...options,
  });
}

function reportOf(run) {
  return JSON.parse(readFileSync(run.outputs['report-path'], 'utf8'));
}

it('reports from a depth-1 checkout of a private repository whose base has moved', async () => {
  const repo = hub.createRepository(shop, { private: true });
  const pull = repo.openPull({ files: newLogin, labels: ['bug'] });
  repo.commitTo('main', { 'src/other.ts': 'export const other = 1;\n' });
  const workspace = repo.checkout(1);
  const cache = scratchFolder();
  const run = await onPull(repo, pull, {
    workspace: workspace.dir,
    inputs: { 'cache-dir': cache },
  });

  expect([run.code, run.stderr, run.commands('warning')]).toEqual([0, '', []]);
  const report = reportOf(run);
  expect(report.files.map(({ path }) => path).sort()).toEqual(Object.keys(newLogin).sort());
  expect(run.outputs).toMatchObject({
    'risk-score': String(report.risk.total),
    'risk-level': 'B',
    'comment-url': repo.comments[0].html_url,
  });
  expect(repo.comments.map(({ body }) => body)).toEqual([expect.stringContaining('Level B')]);
  expect(repo.comments[0].body).toContain(run.summary.trim());
  expect(repo.checks).toMatchObject([{ head_sha: pull.head.sha, conclusion: 'success' }]);
  expect(repo.labelsOn(1)).toEqual(['bug', 'sounding:risk-B']);
  expect(hub.requests.length).toBeLessThanOrEqual(10);
  expect(workspace.git('status', '--porcelain', '--ignored')).toBe('');
  expect(readdirSync(cache)).not.toEqual([]);
});

it('gates on Enterprise Server with no GraphQL and no checkout', async () => {
  const server = await startGitHub({ enterprise: true, graphql: false });
  const repo = server.createRepository(shop, { private: true });
  repo.openIssue({ title: 'Let people log in' });
  const pull = repo.openPull({ files: newLogin, body: 'Fixes #1' });
  const run = await onPull(repo, pull, { workspace: scratchFolder(), inputs: { 'fail-on': 'B' } });
  await server.close();

  expect(run.commands('error')).toEqual(['::error::The fail-on gate failed: the risk level is B.']);
  expect(run.code).toBe(1);
  expect(repo.checks).toMatchObject([{ conclusion: 'failure' }]);
  expect(repo.commentsOn(2)).toHaveLength(1);
  const issues = [{ number: 1, title: 'Let people log in', closes: true }];
  expect(reportOf(run).intent.pull.issues).toEqual(issues);
  expect(server.requests.length).toBeLessThanOrEqual(10);
});

it("succeeds with a fork's read-only token, and publishes from the artifact", async () => {
  const repo = hub.createRepository(shop);
  const links = Array.from({ length: 14 }, (_, index) => `[Page](missing-${index}.md)\n`).join('');
  const files = { ...newLogin, 'README.md': `${shop['README.md']}\n${links}` };
  const pull = repo.openPull({ files, fork: true });
  const token = hub.issueToken({ permissions: readOnly });
  const review = await onPull(repo, pull, { token, artifacts: true });

  expect(review.code).toBe(0);
  expect(review.summary).toContain('Level B');
  expect(review.commands('error')).toHaveLength(10);
  expect(review.commands('error')[0]).toContain('file=README.md,line=5');
  expect(review.commands('notice')).toEqual([expect.stringContaining('4 more findings')]);
  expect(review.commands('warning:')).toEqual([]);
  expect([repo.comments, repo.checks]).toEqual([[], []]);
  expect(Object.keys(unzipSync(repo.artifacts[0].zip))).toEqual(
    expect.arrayContaining(['report.json', 'comment.md', expect.stringMatching(/\.html$/)]),
  );

  const { sha: head_sha, ref: head_branch, repo: head_repository } = pull.head;
  const source = {
    id: review.runId,
    event: 'pull_request',
    head_sha,
    head_branch,
    head_repository,
  };
  const publish = await runAction(repo, {
    event: 'workflow_run',
    payload: repo.event('completed', { workflow_run: source }),
    workspace: repo.checkout().dir,
    inputs: { mode: 'publish' },
  });
  expect([publish.code, publish.outputs['risk-level']]).toEqual([0, 'B']);
  expect(repo.comments).toHaveLength(1);
  expect(repo.comments[0].body).toContain(`/actions/runs/${review.runId}#artifacts`);
  expect(repo.checks[0].annotations).toHaveLength(14);
  expect(repo.labelsOn(1)).toEqual(['sounding:risk-B']);
});

it('names the permission that a workflow forgot', async () => {
  const repo = hub.createRepository(shop);
  const token = hub.issueToken({
    permissions: { contents: 'read', issues: 'write', pull_requests: 'write' },
  });
  const run = await onPull(repo, repo.openPull({ files: typoFix }), { token });
  expect(run.commands('warning')).toEqual([expect.stringContaining('Add `checks: write`')]);
  expect([run.code, repo.comments.length]).toEqual([0, 1]);
});

it('writes nothing in a dry run', async () => {
  const repo = hub.createRepository(shop);
  const pull = repo.openPull({ files: newLogin });
  const { sha } = pull.head;
  const inputs = { 'dry-run': true, 'commit-record': true };
  const run = await onPull(repo, pull, { inputs, artifacts: true });
  expect([run.code, run.outputs['risk-level'], hub.writes()]).toEqual([0, 'B', []]);
  expect(run.stdout).toContain(`not sent: POST /repos/${repo.fullName}/issues/1/comments`);
  expect(run.stdout).toContain('not sent: git push change-1');
  expect(pull.head.sha).toBe(sha);
});

it('reports on a merge group with a check', async () => {
  const repo = hub.createRepository(shop);
  const base_sha = repo.bare.git('rev-parse', 'main');
  const head_sha = repo.commitTo('gh-readonly-queue/main/pr-1', newLogin);
  const run = await runAction(repo, {
    event: 'merge_group',
    payload: repo.event('checks_requested', { merge_group: { base_sha, head_sha } }),
    workspace: repo.checkout().dir,
    inputs: { fast: true },
  });
  expect([run.code, reportOf(run).risk.fast]).toEqual([0, true]);
  expect(repo.checks).toMatchObject([{ head_sha, conclusion: 'success' }]);
});

it('answers a comment command', async () => {
  const repo = hub.createRepository(shop);
  const issue = repo.openPull({ files: newLogin });
  const comment = repo.comment(1, '/sounding review');
  const run = await runAction(repo, {
    event: 'issue_comment',
    payload: repo.event('created', { issue, comment }),
    workspace: repo.checkout().dir,
    inputs: { 'fail-on': 'B' },
  });
  expect([run.code, comment.reacted]).toEqual([0, ['eyes']]);
  expect(repo.comments[1].body).toContain('Level B');
  expect(repo.checks).toMatchObject([{ conclusion: 'failure' }]);
});

describe('bad input', () => {
  let repo, pull, workspace;
  beforeAll(() => {
    repo = hub.createRepository(shop);
    pull = repo.openPull({ files: typoFix });
    workspace = repo.checkout(1).dir;
  });

  it.each([
    [{ inputs: { mode: 'revue' } }, 2, /"mode" is "revue": expected one of/],
    [{ inputs: { 'fail-on': 'D' } }, 2, /not a fail-on condition/],
    [{ inputs: { mode: 'publish' } }, 2, /no usable "workflow_run"/],
    [{ inputs: { 'docs-build': true }, event: 'pull_request_target' }, 2, /not safe/],
    [{ token: 'expired' }, 1, /Bad credentials.*github-token/],
  ])('%j gives one message', async (options, code, message) => {
    const run = await onPull(repo, pull, { workspace, ...options });
    expect(run.commands('error')).toEqual([expect.stringMatching(message)]);
    expect([run.code, run.stderr, hub.writes()]).toEqual([code, '', []]);
  });
});

it('builds first on a ref without the bundle, and keeps the token from the build', async () => {
  const actionFolder = scratchFolder();
  new TestRepository(actionFolder).write({
    'package.json': '{ "type": "module" }',
    [actionManifest.runs.main]: readFileSync(join(projectRoot, actionManifest.runs.main)),
    'scripts/ready.js': `
      import { mkdirSync, writeFileSync } from 'node:fs';
      console.log('build sees', process.env['INPUT_GITHUB-TOKEN']);
      const folder = import.meta.dirname + '/../dist/action';
      mkdirSync(folder, { recursive: true });
      writeFileSync(folder + '/main.js', 'console.log("action sees", process.env["INPUT_GITHUB-TOKEN"])');`,
  });
  const options = { event: 'push', actionFolder, token: 'a-token' };
  const repo = { hub, fullName: 'acme/shop' };
  expect((await runAction(repo, options)).stdout).toMatch(
    /build sees undefined\naction sees a-token/,
  );
  expect((await runAction(repo, options)).stdout).toBe('action sees a-token\n');
});

const node24 = process.env.TEST_NODE_24;

describeWith('Node 24', node24, 'a release', () => {
  it('runs from a folder with no node_modules', async () => {
    const actionFolder = scratchFolder();
    for (const path of ['package.json', 'action', 'templates', 'dist']) {
      cpSync(join(projectRoot, path), join(actionFolder, path), { recursive: true });
    }
    const repo = hub.createRepository({ ...shop, 'app/pay.py': 'def pay(a):\n    return a\n' });
    const files = { ...newLogin, ...typoFix, 'app/pay.py': 'def pay(a, b):\n    return a\n' };
    const run = await onPull(repo, repo.openPull({ files }), {
      actionFolder,
      node: node24,
      artifacts: true,
    });

    expect([run.code, run.commands('warning:'), reportOf(run).skipped]).toEqual([0, [], []]);
    expect(reportOf(run).contracts).toContainEqual(expect.objectContaining({ name: 'pay' }));
    expect([repo.comments.length, repo.artifacts.length]).toEqual([1, 1]);
  });
});
