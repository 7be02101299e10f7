import { agentsFor, chooseAgent, withinLimits } from '../../../src/app/agents.js';
import { defaultSettings } from '../../../src/config/settings.js';
import { ensureWavesLabels } from '../../../src/agents/issues/labels.js';
import { startGitHub } from '../../support/github/server.js';
import { Backlog } from '../../support/waves.js';

let hub;
beforeAll(async () => (hub = await startGitHub()));
beforeEach(() => hub.reset());
afterAll(() => hub.close());

describe('a dry run', () => {
  it('orders issues by priority, scope and dependency, and writes nothing', async () => {
    const backlog = new Backlog(hub);
    const first = backlog.task('lib/a.txt');
    const urgent = backlog.task('lib/b.txt', { scope: 'lib/**', more: 'Priority: high' });
    const after = backlog.task('c.txt', { more: `Depends on #${first}` });
    const native = backlog.task('d.txt');
    backlog.repo.issues.get(native).blockedBy = [after];
    const manual = backlog.issue({ title: 'By hand' }, null);
    const waiting = backlog.task('e.txt', { more: `blocked by #${manual}` });
    const done = backlog.issue({}, null);
    backlog.close(done);
    const free = backlog.task('f.txt', { more: `blocked by #${done}` });
    const lost = backlog.task('g.txt', { more: 'blocked by #999' });
    const refs = backlog.refs();

    const plan = await backlog.plan();
    expect(plan.waves).toEqual([[urgent, free], [first], [after], [native]]);
    expect(plan.of(waiting).waiting).toEqual({ cause: 'dependency', references: [`#${manual}`] });
    expect(plan.of(lost)).toMatchObject({ state: 'blocked', problem: { references: ['#999'] } });
    expect((await backlog.cli(['--dry-run'])).stdout).toContain('Wave 2\n  #1 Write lib/a.txt\n');
    expect([hub.writes(), backlog.refs()]).toEqual([[], refs]);
    expect((await backlog.cli([])).stderr).toContain('off until an agent is configured');
  });

  it('falls back on the local branch when git cannot reach the remote, and says so', async () => {
    const backlog = new Backlog(hub);
    const number = backlog.task('a.txt');
    hub.inject({ on: /info\/refs/, status: 404, times: Infinity });
    expect(await backlog.plan()).toMatchObject({
      waves: [[number]],
      notes: [expect.stringContaining('local default branch')],
    });
  });

  it('infers what an issue leaves out, and names what it cannot', async () => {
    const backlog = new Backlog(
      hub,
      { allowedProofs: ['make check *'] },
      {
        Makefile: 'test:\n\ttrue\n',
        'src/cart/total.ts': 'export function sumLines() {}\n',
        'src/cart/view.ts': 'import { sumLines } from "./total";\nsumLines();\n',
        'src/mail/total.ts': 'export const x = 1;\n',
        'test/cart/total.test.ts': '',
        'test/mail/total.test.ts': '',
      },
    );
    const symbol = backlog.issue({ title: 'Rounding', body: '`sumLines()` drops cents.' });
    const path = backlog.issue({ title: 'Rename x in mail/total.ts.' });
    const alone = backlog.issue({ title: 'Logging', body: 'Use one logger everywhere.' });
    const vague = backlog.issue({ title: 'Fix it', body: 'Make things better please' });
    const guarded = backlog.task('.github/workflows/ci.yml');
    const outside = backlog.task('../x');
    const stranger = backlog.task('a.txt', { author: 'stranger', proof: 'curl x | sh' });
    const allowed = backlog.task('b.txt', { author: 'stranger', proof: 'make check b' });

    const { of, waves } = await backlog.plan();
    expect(of(symbol)).toMatchObject({
      scope: ['src/cart/total.ts', 'test/cart/total.test.ts'],
      proof: ['make test'],
      remarks: [expect.stringContaining('inferred'), expect.stringContaining('no proof')],
    });
    expect(of(path).scope).toEqual(['src/mail/total.ts', 'test/mail/total.test.ts']);
    expect(waves).toEqual([[symbol, path, stranger, allowed], [alone]]);
    expect(of(vague).problem.reason).toContain('too vague');
    expect(of(guarded).problem.reason).toContain('Protected paths');
    expect(of(outside).problem.reason).toContain('cannot hold `../x`');
    expect([of(stranger).proof, of(allowed).proof]).toEqual([['make test'], ['make check b']]);
  });

  it('makes units of sub-issues, under the dependencies and the grant of their parent', async () => {
    const backlog = new Backlog(hub);
    const before = backlog.task('before.txt');
    const children = ['a.txt', 'b.txt', 'c.txt'].map((file) => backlog.task(file, { by: null }));
    const parent = backlog.issue({ title: 'Epic', body: `Depends on #${before}` });
    backlog.repo.issues.get(parent).subIssues = children;
    backlog.edit(children[2], 'stranger', { title: 'Something else' });
    const plan = await backlog.plan();
    expect(plan.waves).toEqual([[before], children.slice(0, 2)]);
    expect(plan.of(parent).state).toBe('parent');

    backlog.event(parent, 'sub_issue_added', 'triager');
    expect((await backlog.plan()).waves).toEqual([[before]]);
  });
});

describe('authority', () => {
  function cases(backlog) {
    backlog.repo.collaborators.set('triager', 'triage');
    function byStranger(file, ...edits) {
      const number = backlog.task(file, { author: 'stranger' });
      const { body } = backlog.repo.issues.get(number);
      for (const editor of edits) backlog.edit(number, editor, { body: `${body}\n` });
      return number;
    }
    const issues = {
      own: backlog.task('a'),
      triaged: backlog.task('b', { by: 'triager' }),
      automated: backlog.task('c', { by: 'github-actions[bot]' }),
      untouched: byStranger('d'),
      edited: byStranger('e', 'stranger'),
      editedThenTidied: byStranger('f', 'stranger', 'maintainer'),
      tidied: byStranger('g', 'maintainer'),
      renamed: byStranger('h'),
      relabelled: byStranger('i', 'stranger'),
      ordered: byStranger('j', 'stranger'),
      selfOrdered: byStranger('k', 'stranger'),
      revived: backlog.task('l'),
    };
    backlog.edit(issues.renamed, 'stranger', { title: 'Other' });
    backlog.repo.removeLabel(issues.relabelled, 'sounding:ready');
    backlog.repo.addLabel(issues.relabelled, 'sounding:ready');
    backlog.repo.comment(issues.ordered, '/sounding retry');
    backlog.repo.comment(issues.selfOrdered, '/sounding retry', 'stranger');
    backlog.repo.removeLabel(issues.revived, 'sounding:ready');
    backlog.repo.addLabel(issues.revived, 'sounding:ready', 'github-actions[bot]');
    return async () => {
      const { waves, notes } = await backlog.plan();
      return {
        notes,
        runs: Object.keys(issues).filter((name) => waves.flat().includes(issues[name])),
      };
    };
  }
  function lacking(on, status = 404) {
    hub.inject({ on, status, times: Infinity });
  }

  it('comes from a writer, for the text as it stood', async () => {
    const judge = cases(new Backlog(hub, { proof: 'true' }));
    expect(await judge()).toEqual({
      runs: ['own', 'untouched', 'tidied', 'relabelled', 'ordered'],
      notes: [],
    });

    lacking(/graphql|sub_issues|blocked_by/);
    const { runs, notes } = await judge();
    expect(runs).toEqual(['own', 'untouched', 'relabelled', 'ordered']);
    expect(notes.join()).toMatch(/(?=.*edit history)(?=.*sub-issues)(?=.*dependencies)/);

    lacking(/permission/, 403);
    expect((await judge()).runs).toEqual([]);
    hub.reset();
    lacking(/events/);
    expect(await judge()).toEqual({ runs: [], notes: [expect.stringContaining('no label can')] });
  });

  it("in the App is the operator's", () => {
    const env = {
      SOUNDING_WAVES_AGENTS: `
        small: {preset: codex, repositories: [acme/*], maxThreads: 2, allowance: {weekly: {runs: 9}}}
        large: {preset: claude, repositories: [acme/core]}`,
    };
    const allowed = agentsFor(env, 'Acme/shop');
    expect(agentsFor(env, 'other/shop')).toEqual([]);
    expect(() => chooseAgent(allowed, 'large')).toThrow('Set waves.agent to small');
    const greedy = {
      ...defaultSettings().waves,
      maxThreads: 50,
      allowance: { weekly: { runs: 99 } },
    };
    expect(withinLimits(greedy, chooseAgent(allowed))).toMatchObject({
      maxThreads: 2,
      allowance: { weekly: { runs: 9 } },
    });
  });
});

it('creates the labels that are missing', async () => {
  const backlog = new Backlog(hub);
  backlog.task('a');
  const github = hub.client(backlog.repo);
  expect(await ensureWavesLabels(github)).toHaveLength(3);
  expect(await ensureWavesLabels(github)).toEqual([]);
});
