import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { runCommentCommand } from '../../../src/jobs/commands/run.js';
import { runAction } from '../../support/action.js';
import { sounding } from '../../support/cli.js';
import { readWrite, startGitHub } from '../../support/github/server.js';
import { lines, scratchFolder } from '../../support/repository.js';
import { Backlog, scriptedAgent } from '../../support/waves.js';

let hub;
beforeAll(async () => (hub = await startGitHub()));
beforeEach(() => hub.reset());
afterAll(() => hub.close());

function command(backlog, number, body, author = 'maintainer') {
  const { id: commentId } = backlog.repo.comment(number, body, author);
  const job = { github: hub.client(backlog.repo), repo: backlog.clone.dir };
  const event = { number, commentId, body, author, isPull: false, authorIsBot: false };
  return runCommentCommand(job, event);
}

/** Runs once the issue is claimed, just before its worker starts. */
function whenStarted(before) {
  hub.inject({ on: ({ body }) => body?.labels?.[0] === 'sounding:running', before });
}

describe('a run', () => {
  it('delivers on a base that moved, holds the scope, and goes on after the merge', async () => {
    const backlog = new Backlog(hub);
    const { repo } = backlog;
    const first = backlog.task('a.txt', { proof: 'cat a.txt README.md' });
    const second = backlog.task('a.txt');
    let moved;
    whenStarted(() => (moved = repo.commitTo('main', { 'README.md': 'Moved on\n' })));
    repo.commitTo('sounding/issue-1', { 'mine.txt': 'A person was here' });
    expect((await backlog.run()).code).toBe(0);

    const pull = backlog.pullFor(first);
    expect(pull).toMatchObject({
      title: 'Write a.txt',
      draft: false,
      head: { ref: 'sounding/issue-1-2' },
    });
    expect(repo.bare.git('rev-parse', `${pull.head.sha}^`)).toBe(moved);
    expect(pull.body).toContain('$ cat a.txt README.md\nissue-1\nMoved on');
    expect(repo.commentsOn(pull.number)[0].body).toContain('Level A');
    expect([backlog.label(first), backlog.label(second)]).toEqual(['review', 'ready']);
    expect(backlog.status(second)).toContain('overlaps that of #1');
    expect(backlog.dashboards[0].body).toContain('i1 -. scope .-> i2');

    const folder = scratchFolder();
    execFileSync('git', ['clone', '--quiet', '--branch=sounding/state', repo.bare.dir, folder]);
    const doctor = await sounding(folder, [
      'st',
      'doctor',
      '--file',
      join(folder, 'st-plan.jsonl'),
    ]);
    expect(doctor.stdout).toContain('is ok: 2 items');

    backlog.merge(first);
    await backlog.run();
    expect([backlog.proposed, backlog.label(first)]).toEqual([[second], '']);
    expect(backlog.status(first)).toContain(`**Done.** #${pull.number} was merged.`);
  });

  it('writes nothing where no issue is labelled', async () => {
    const backlog = new Backlog(hub).withLocalGit();
    const refs = backlog.refs();
    expect((await backlog.run()).code).toBe(0);
    expect([hub.writes(), backlog.refs()]).toEqual([[], refs]);
  });
});

describe('further runs', () => {
  it('names the setting that forbids pull requests, and heals without the agent', async () => {
    const backlog = new Backlog(hub, {}, { 'big.txt': lines(200) }).withLocalGit();
    const script = 'mkdir -p src/billing; cp big.txt src/billing/payment.js';
    const number = backlog.task('src/billing/payment.js', { script });
    const message = 'GitHub Actions is not permitted to create or approve pull requests.';
    hub.inject({ on: /^POST .*pulls$/, status: 403, message });
    expect((await backlog.run()).code).toBe(1);
    expect(backlog.label(number)).toBe('blocked');
    expect(backlog.status(number)).toContain('Allow GitHub Actions to create and approve');

    hub.inject({ on: /^POST .*pulls$/, status: 502, after: true });
    await backlog.cli(['--agent-command', 'false', '--sandbox', 'none']);
    expect(backlog.pulls).toMatchObject([{ draft: true }]);
    expect(backlog.label(number)).toBe('review');
  });

  it('blocks a failure until a maintainer asks again, within the allowance', async () => {
    const backlog = new Backlog(hub, { allowance: { weekly: { runs: 2 } } }).withLocalGit();
    const script = 'echo x > a.txt; mkdir -p .github/workflows; echo x > .github/workflows/a.yml';
    const number = backlog.task('a.txt', { script, scope: '**' });
    await backlog.run();
    expect(backlog.status(number)).toContain('.github/workflows/a.yml (protected)');
    expect((await command(backlog, number, '/sounding retry', 'stranger')).status).toBe('refused');
    expect((await backlog.plan()).waves).toEqual([]);

    await command(backlog, number, '/sounding retry');
    expect((await command(backlog, number, '/sounding plan')).reply).toContain('**Wave 1:** #1');
    await backlog.run();
    await command(backlog, number, '/sounding run');
    await backlog.run();
    expect([backlog.label(number), backlog.pulls]).toEqual(['ready', []]);
    expect(backlog.status(number)).toContain('allowance is used up');
  });

  it('stops an issue that is cancelled or closed while it runs', async () => {
    const backlog = new Backlog(hub, { leaseSeconds: 4 }).withLocalGit();
    const slow = backlog.task('a.txt', { script: 'sleep 100' });
    const quick = backlog.task('b.txt');
    hub.inject({
      on: /^POST .*issues$/,
      async before() {
        backlog.close(quick, 'not_planned');
        await command(backlog, slow, '/sounding cancel');
      },
    });
    await backlog.run();
    expect([backlog.pulls, backlog.label(slow), backlog.label(quick)]).toEqual([[], '', '']);
    expect(backlog.status(slow)).toContain('Cancelled');
    expect(backlog.refs()).not.toContain('issue-');
  });

  it('delivers a patch when asked to', async () => {
    const backlog = new Backlog(hub, { dashboard: false }).withLocalGit();
    const number = backlog.task('a.txt', { more: 'Delivery: patch_first' });
    await backlog.run();
    expect([backlog.pulls, backlog.dashboards, backlog.label(number)]).toEqual([[], [], 'review']);
    expect(backlog.status(number)).toMatch(/```diff\n[^`]*\+issue-1/);
    const patch = backlog.repo.bare.git('show', 'sounding/state:patches/issue-1.patch');
    expect(patch).toContain('+issue-1');
  });

  it.each(['contents', 'issues'])('names the missing permission %s', async (scope) => {
    const backlog = new Backlog(hub);
    const number = backlog.task('a.txt');
    const token = hub.issueToken({
      permissions: { ...readWrite, pull_requests: 'read', [scope]: 'read' },
    });
    const { code, stderr } = await backlog.run(token);
    expect([code, stderr]).toEqual([2, expect.stringContaining(`\`${scope}: write\``)]);
    expect((await backlog.plan()).waves).toEqual([[number]]);
  });

  it('starts sub-issues from a comment in the Action, and cancels them with their parent', async () => {
    const backlog = new Backlog(hub, { dashboard: false }).withLocalGit();
    const { repo } = backlog;
    const children = [1, 2].map(() => backlog.task('a.txt', { by: null }));
    const parent = backlog.issue({ title: 'Epic' }, null);
    repo.issues.get(parent).subIssues = children;
    const comment = repo.comment(parent, '/sounding run');
    const { outputs } = await runAction(repo, {
      event: 'issue_comment',
      payload: repo.event('created', { issue: repo.issues.get(parent), comment }),
      inputs: { mode: 'waves', 'agent-command': scriptedAgent, sandbox: 'none' },
    });
    expect(outputs).toEqual({ waves: '[[1]]', 'pull-requests': '[4]' });
    expect([1, 2, 3].map((number) => backlog.label(number))).toEqual(['review', 'ready', 'ready']);

    repo.removeLabel(parent, 'sounding:ready');
    await backlog.run();
    expect([1, 2, 3].map((number) => backlog.label(number))).toEqual(['', '', '']);
    expect(backlog.status(1)).toContain('stays locked until #4 is closed');
    expect(backlog.status(2)).toContain('Cancelled');
  });

  it('blocks an issue whose pull request was closed, and frees its scope', async () => {
    const backlog = new Backlog(hub, { dashboard: false }).withLocalGit();
    const [first, second] = [backlog.task('a.txt'), backlog.task('a.txt')];
    await backlog.run();
    backlog.pullFor(first).state = 'closed';
    const { of, waves } = await backlog.plan();
    expect([of(first).state, waves]).toEqual(['blocked', [[second]]]);
  });
});
