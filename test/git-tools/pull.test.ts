import { composeBody, spliceDescription } from '../../src/git-tools/pull/body.js';
import { runCommentCommand } from '../../src/jobs/commands/run.js';
import { reviewPull } from '../../src/jobs/review/review.js';
import { sounding } from '../support/cli.js';
import { startGitHub } from '../support/github/server.js';
import { createRepository, lines } from '../support/repository.js';

const cart = 'export function total(price: number) {\n  return price;\n}\n';
const shop = {
  'package.json': '{"name":"shop","scripts":{"test":"jest"}}',
  'src/cart.ts': cart,
  'test/cart.test.ts': "import { total } from '../src/cart';\nit('adds', () => total(1));\n",
};

it('describes a branch in the template of the repository', async () => {
  const template =
    '## Description\n\n<!-- Why? -->\n\n## How was it tested?\n\n## Checklist\n\n- [ ] Signed\n';
  const repo = createRepository({ ...shop, '.github/PULL_REQUEST_TEMPLATE.md': template });
  repo.git('switch', '--quiet', '--create', 'tax');
  repo.commit(
    { 'src/cart.ts': cart.replace('price;', 'price * 2;') },
    'fix(cart): ask @ann, closes #4',
  );
  repo.commit(
    { 'src/tax.ts': 'export function tax() {}\n' },
    'feat: add tax\n\nBREAKING CHANGE: totals rise',
  );
  repo.write({ 'src/draft.ts': 'export const draft = 1;\n' });

  const { title, body } = JSON.parse(
    (await sounding(repo.dir, ['git', 'pr', '--format', 'json'])).stdout,
  );
  expect(title).toBe('feat!: add tax');
  expect(body).toMatch(
    /^## Description\n\n- .*`(tax|total)`[^]*<!-- Why\? -->\n\n## How was it tested\?\n\n- \[ \] Run `npm.* test`/,
  );
  expect(body).toContain('`test/cart.test.ts`, which reaches the change');
  expect(body).toContain('Check `src/tax.ts` by hand');
  expect(body).toMatch(
    /- \[ \] Signed[^]*Features\*\*\n\n- add tax[^]*Fixes[^]*Breaking changes\n\n- totals rise/,
  );
  expect(body).not.toMatch(/@ann|#4|draft/);

  const empty = await sounding(repo.dir, ['git', 'pr', 'main']);
  expect([empty.code, empty.stderr]).toEqual([2, expect.stringContaining('changes nothing')]);
});

it('fills no heading that is hidden, in code, or a list of boxes', () => {
  const sections = [
    { name: 'summary', heading: '', text: '' },
    { name: 'changes', heading: '## Changes', text: 'x' },
  ];
  const template = '<!--\n## Changes\n-->\n```\n## Changes\n```\n## Type of change';
  expect(composeBody(sections, template)).toBe(`## Changes\n\nx\n\n${template}\n`);
});

it.each([
  ['', 'S|s|C|c|T|t'],
  ['## Checklist', 'S|s|C|c|T|t|## Checklist'],
  ['## Testing', 'S|s|## Testing|t|C|c'],
  ['## Overview\n## Purpose', '## Overview|s|## Purpose|C|c|T|t'],
  ['## Breaking\n## Changes', 'S|s|## Breaking\n## Changes|c|T|t'],
])('lays its sections around the template %j', (template, expected) => {
  const sections = [
    { name: 'summary', heading: 'S', text: 's' },
    { name: 'changes', heading: 'C', text: 'c' },
    { name: 'tests', heading: 'T', text: 't' },
    { name: 'breaking', heading: 'B', text: '' },
  ];
  expect(composeBody(sections, template).trim().replaceAll('\n\n', '|')).toBe(expected);
});

it('rewrites only what is between its markers', () => {
  const first = `${spliceDescription('Mine\r\n$& ', 'one')}\r\nAlso mine`;
  expect(spliceDescription(first, '$& two')).toBe(first.replace('one', () => '$& two'));
  expect(() => spliceDescription(first.replace('<!-- /', ''), 'two')).toThrow('not one pair');
});

describe('on GitHub', () => {
  let hub, repo, pull, job;

  beforeAll(async () => {
    hub = await startGitHub();
    repo = hub.createRepository({
      ...shop,
      '.github/sounding.yml': 'git:\n  checkTitle: true\n  checkCommits: true\n',
    });
    const files = {
      'src/cart.ts': cart.replace('price;', 'price * 2;'),
      'src/mail/send.ts': lines(12, 'export const mail'),
      'src/search/find.ts': lines(12, 'export const query'),
    };
    pull = repo.openPull({
      files,
      title: 'Things',
      message: 'feat: double totals',
      body: 'My words.',
    });
    repo.commitTo(
      'refs/heads/main',
      { 'src/cart.ts': cart.replace('price;', 'price + 1;') },
      'Add a fee',
    );
    job = { github: hub.client(repo), repo: repo.bare.dir, cache: false };
  });
  afterAll(() => hub.close());

  async function say(body, author = 'maintainer', on = job) {
    const commentId = repo.comment(pull.number, body, author).id;
    const event = {
      number: pull.number,
      isPull: true,
      commentId,
      body,
      author,
      authorIsBot: false,
    };
    return (await runCommentCommand(on, event)).reply;
  }

  it('describes once, and only for those who may write', async () => {
    expect(await say('/sounding describe', 'visitor')).toContain('write permission');
    expect(pull.body).toBe('My words.');
    await say('/sounding describe');
    const { body } = pull;
    expect(body).toMatch(/^My words\.\n\n<!-- sounding:describe[^]*## Test plan[^]*describe -->$/);
    expect(await say('/sounding describe')).toContain('up to date');
    expect(pull.body).toBe(body);
  });

  it.each([
    ['split', /could be 2 pull requests[^]*src\/mail\/send\.ts/],
    [
      'conflicts',
      /1 file conflicts with `main`[^]*double totals[^]*Add a fee[^]*price \+ 1[^]*rewrite/,
    ],
    ['history total', /History of `total` in `src\/cart.ts`[^]*double totals/],
    ['history', /Give one path or symbol/],
    ['history ../nothing', /No commit has/],
  ])('answers %s', async (command, reply) => {
    expect(await say(`/sounding ${command}`, 'visitor')).toMatch(reply);
  });

  it('fetches the history that a shallow checkout lacks', async () => {
    const reply = await say('/sounding history src/cart.ts', 'visitor', {
      ...job,
      repo: repo.checkout().dir,
    });
    expect(reply).toMatch(/2 commits[^]*\*\*Origin/);
  });

  it('fails the check until the title is conventional', async () => {
    const before = await reviewPull(job, { number: pull.number });
    expect(before.check.conclusion).toBe('failure');
    expect(before.comment).toContain('The title, `Things`, does not have the form');
    pull.title = 'feat: double totals';
    expect((await reviewPull(job, { number: pull.number })).check.conclusion).toBe('success');
  });

  it('opens a pull request only for a branch that is pushed', async () => {
    const clone = createRepository();
    clone.git('pull', '--quiet', repo.bare.dir, 'main');
    clone.git('switch', '--quiet', '--create', 'notes');
    clone.commit({ 'notes.md': 'Notes\n' }, 'docs: add notes');
    const env = {
      GITHUB_API_URL: hub.apiUrl,
      GITHUB_REPOSITORY: repo.fullName,
      GITHUB_TOKEN: hub.issueToken({}),
    };
    clone.git('remote', 'add', 'origin', repo.bare.dir);
    const args = ['git', 'pr', '--create', '--yes'];
    expect((await sounding(clone.dir, args, { env })).stderr).toContain('Push it first');
    clone.git('push', '--quiet', 'origin', 'notes');
    expect((await sounding(clone.dir, args, { env })).stderr).toContain('/pull/2');
    expect(repo.issues.get(2).title).toBe('docs: add notes');
  });
});
