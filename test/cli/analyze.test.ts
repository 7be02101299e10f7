import { randomBytes } from 'node:crypto';
import { renderComment } from '../../src/render/comment/comment.js';
import { reportSchema } from '../../src/report/schema.js';
import { reportOn } from '../support/change.js';
import { sounding } from '../support/cli.js';
import { createRepository, lines } from '../support/repository.js';

const before = {
  'src/auth/token.ts': 'export function verify(token: string) {\n  return token;\n}\n',
  'src/routes/login.ts': "import { verify } from '../auth/token';\nverify('a');\n",
  'src/routes/logout.ts': "import { verify } from '../auth/token';\nverify('b');\n",
  'src/cache/store.ts': 'export const store = new Map();\n',
};
const after = {
  'src/auth/token.ts':
    'export function verify(token: string, audience: string) {\n  return token + audience;\n}\n',
  'src/routes/login.ts':
    "import { verify } from '../auth/token';\nimport { store } from '../cache/store';\nstore.set(1, verify('a', 'web'));\n",
};

describe('a change with something to say', () => {
  let repository, report;
  beforeAll(async () => {
    repository = createRepository(before).write(after);
    report = JSON.parse((await sounding(repository.dir, ['analyze', '--format', 'json'])).stdout);
  });

  it('is valid against the report schema, which drops nothing', () => {
    expect(reportSchema.parse(report)).toEqual(report);
  });

  it('leads with the verdict, what it does and what to look at', () => {
    const comment = renderComment(report);
    expect(comment.split('\n').filter(Boolean).slice(0, 5)).toEqual([
      '**🟡 Level B · risk 8**',
      'Changes `verify` in **auth**, and makes **routes** depend on **cache** for the first time. (2 files, +4 −3)',
      '**Look here first**',
      '1. `verify` now requires `audience`. **Breaking**; 1 of its 2 uses is not updated: `src/routes/logout.ts:2`.',
      '```mermaid',
    ]);
    expect(comment).toContain('| +4 | auth: path matches `auth` | `src/auth/token.ts` |');
    expect(
      [...comment.matchAll(/^<details><summary>(.*)<\/summary>/gm)].map((match) => match[1]),
    ).toEqual(['Why this score', 'Architecture impact', 'Change analysis', 'Design record']);
  });

  it.each([3000, 1500, 400])('fits %d bytes by dropping whole sections', (limit) => {
    const comment = renderComment(report, { limit, documentsUrl: 'https://example.com/r' });
    expect(Buffer.byteLength(comment)).toBeLessThanOrEqual(limit);
    expect(comment.split('<details>').length).toBe(comment.split('</details>').length);
    expect(comment).toMatch(/oo long for a comment.*\(https:\/\/example.com\/r\)/);
  });

  it.each([
    ['C', 0],
    ['b', 1],
    ['8', 1],
    ['9,cycle', 0],
    ['secret,breaking', 1],
  ])('--fail-on %s exits %d', async (gate, code) => {
    expect(await sounding(repository.dir, ['analyze', '--fail-on', gate])).toMatchObject({
      code,
      stdout: expect.stringContaining('Level B'),
    });
  });

  it('is coloured on a terminal unless NO_COLOR is set', async () => {
    const env = { TERM: 'xterm', NO_COLOR: '' };
    expect((await sounding(repository.dir, ['analyze'], { tty: true, env })).stdout).toContain(
      '\u001b[33m',
    );
    const { stdout } = await sounding(repository.dir, ['analyze'], {
      tty: true,
      env: { ...env, NO_COLOR: '1' },
    });
    expect(stdout).toContain('  +4  auth: `src/auth/token.ts`');
    expect(stdout).not.toContain('\u001b');
  });

  it('does not count its own documents toward the next report', async () => {
    await sounding(repository.dir, ['analyze', '--out', 'out']);
    expect(repository.read('out/comment.md')).toBe(renderComment(report));
    const { stdout } = await sounding(repository.dir, ['analyze', '--format', 'json']);
    const { ownDocuments, ...rest } = JSON.parse(stdout);
    expect(rest).toEqual(report);
    expect(ownDocuments).toContain('out/comment.md');
  });
});

it('gives a typo fix two lines', async () => {
  const report = await reportOn(
    { 'README.md': '# Title\n\nTeh text.\n' },
    { 'README.md': '# Title\n\nThe text.\n' },
  );
  expect(renderComment(report)).toBe(
    '**🟢 Level A · risk 1**\n\nEdits `README.md`. No product code changes. (+1 −1)\n',
  );
});

it('says that an empty change is empty', async () => {
  expect(await sounding(createRepository(before).dir, ['analyze', '--fail-on', 'A'])).toMatchObject(
    { code: 0, stdout: expect.stringMatching(/^No changes/) },
  );
});

it('never lets a partial report look clean', async () => {
  const report = await reportOn(before, {
    'src/bad.ts': 'export function ( {',
    'src/good.ts': lines(1),
  });
  expect(report.skipped).toEqual([
    { path: 'src/bad.ts', reason: expect.stringContaining('parse') },
  ]);
  expect(renderComment(report)).toContain('**Partial report.** `src/bad.ts`: ');
  expect(report.symbols.map(({ name }) => name)).toEqual(['value0']);
});

it('flags a secret and repeats it nowhere', async () => {
  const token = `ghp_${randomBytes(40).toString('base64').replace(/\W/g, '').slice(0, 36)}`;
  const report = await reportOn(
    before,
    { 'src/key.ts': `export const key = '${token}';\n` },
    `Use ${token}`,
  );
  expect(renderComment(report)).toContain('1. **Secret** added at `src/key.ts:1`');
  expect(JSON.stringify(report)).not.toContain(token.slice(4));
});

it('shows five things at most, and lets no one kind take them all', async () => {
  const names = ['a', 'b', 'c', 'd', 'e', 'f'];
  const report = await reportOn(
    {
      'package.json': '{"name":"p","main":"index.js"}',
      'index.js': `import './x.js';\n${names.map((name) => `export function ${name}() { return '${name}'; }`).join('\n')}`,
      'x.js': '',
    },
    {
      'package.json': '{"name":"p","main":"index.js","dependencies":{"left-pad":"1"}}',
      'index.js': "import './x.js';\nconsole.log(process.env.API_HOST ?? 'localhost');",
      'x.js': "import './index.js';",
      'migrations/1.sql': 'DROP TABLE users;',
    },
  );
  const items = renderComment(report)
    .split('<details>')[0]
    .match(/^\d\. .*/gm);
  expect(
    items.map((item) => /and 2 more|Data loss|cycle|left-pad|API_HOST/.exec(item)?.[0]),
  ).toEqual(['Data loss', 'and 2 more', 'cycle', 'left-pad', 'API_HOST']);
});

it.each([
  ['billing', true],
  ['reports', false],
])('suggests a split of independent work only at level C (%s)', async (folder, suggested) => {
  const report = await reportOn(before, {
    [`src/${folder}/a.ts`]: lines(60, 'export const fee'),
    'src/search/b.ts': lines(60, 'export const hit'),
  });
  expect(/This could be 2 pull requests/.test(renderComment(report).split('<details>')[0])).toBe(
    suggested,
  );
});

it('describes a migration by what it does to the schema, and asks no test of it', async () => {
  const migration = `from alembic import op\n\ndef upgrade():\n${lines(20, '    step')}    op.drop_table('users')\n`;
  const report = await reportOn(
    { 'app/a.py': '', 'tests/test_a.py': 'import app.a\n' },
    { 'app/alembic/versions/1_drop.py': migration },
  );
  const top = renderComment(report).split('<details>')[0];
  expect(top).toMatch(/igrates `users`/);
  expect(top).not.toMatch(/No test imports|`upgrade`/);
});

it('names the file where there is no component to name', async () => {
  const report = await reportOn({ 'src/a.ts': lines(1) }, { 'src/a.ts': lines(2) });
  expect(renderComment(report)).toContain('Adds `value1` to `src/a.ts`. (+1 −0)');
});
