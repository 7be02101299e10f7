import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { createPatch } from 'diff';
import { chooseScope } from '../../src/git-tools/commit/scope.js';
import { subjectsOf } from '../../src/git-tools/commit/subject.js';
import { chooseType } from '../../src/git-tools/commit/type.js';
import { faultOf, parseConventional } from '../../src/git-tools/commit/conventional.js';
import { createClassifier } from '../../src/change/file-kind.js';
import { commitTypes, gitSettings } from '../../src/config/sections/git.js';
import { parseHunks } from '../../src/git/hunks.js';
import { sounding } from '../support/cli.js';
import { factWith, startModel } from '../support/model-server.js';
import { createRepository, lines } from '../support/repository.js';

const kindOf = createClassifier({}, () => undefined);

function edit(path, before = 'a\n', after = 'b\n') {
  const hunks = parseHunks(createPatch(path, before, after));
  const [added, deleted] = ['added', 'deleted'].map(
    (kind) => hunks.flatMap((hunk) => hunk.lines).filter(({ type }) => type === kind).length,
  );
  return { path, kind: kindOf(path), status: before ? 'modified' : 'added', hunks, added, deleted };
}

function precedent(header, ...paths) {
  const files = paths.map((path) => ({ path, status: 'modified' }));
  return { id: 'a'.repeat(40), header, conventional: parseConventional(header), files };
}

describe('the type', () => {
  it.each([
    ['docs', [edit('README.md')]],
    ['test', [edit('test/a.test.ts'), edit('README.md')]],
    ['ci', [edit('.github/workflows/ci.yml')]],
    ['build', [edit('package.json'), edit('package-lock.json')]],
    ['chore', [edit('.gitignore')]],
    ['feat', [edit('src/a.ts', 'x();\n', 'x();\nexport function pay() {}\n')]],
    ['feat', [edit('shop/a.py', '', 'def pay():\n    pass\n')]],
    ['fix', [edit('src/a.ts', 'if (a < b) x();\n', 'if (a <= b) x();\n')]],
    ['fix', [edit('src/a.ts', 'x("a b");\n', 'x("ab");\n')]],
    ['fix', [edit('a.py', 'if a:\n    x()\n    y()\n', 'if a:\n    x()\ny()\n')]],
    ['style', [edit('src/a.ts', "x('a',b)\n", 'x(\n  "a",\n  b,\n);\n')]],
    ['docs', [edit('src/a.ts', '// Old.\nx();\n', '// New.\nx();\n')]],
    ['refactor', [edit('src/a.ts', 'const a = 1;\nx(a);\n', 'const b = 1;\nx(b);\n')]],
  ])('is %s for case %#', (type, files) => {
    expect(chooseType(files, [], commitTypes).type).toBe(type);
  });

  it('follows what the repository called earlier updates of the same package', () => {
    const history = [
      ...Array(5).fill(precedent('chore(deps): update eslint to v9', 'package.json')),
      precedent('fix(deps): update undici to v6', 'package.json'),
    ];
    const [undici, other] = ['undici', 'jest'].map((name) => [
      edit('package.json', `"${name}": "6"\n`, `"${name}": "7"\n`),
    ]);
    expect(chooseType(undici, history, commitTypes).type).toBe('fix');
    expect(chooseType(other, history, commitTypes).type).toBe('chore');
  });

  it('is one that the settings allow', () => {
    expect(chooseType([edit('README.md')], [], ['feat', 'chore']).type).toBe('chore');
  });
});

it.each([
  ['auth', [], []],
  [undefined, [precedent('fix: a', 'src/cart/a.ts'), precedent('feat: b', 'src/cart/b.ts')], []],
  ['auth', [precedent('fix(cart): a', 'src/cart/a.ts')], []],
  ['login', [precedent('fix(login): a', 'src/auth/token.ts')], []],
  ['auth', [precedent('fix(src/*): a', 'lib/a.ts')], []],
  [undefined, [], ['cart']],
])('the scope is %s in case %#', (scope, history, allowed) => {
  expect(chooseScope([edit('src/auth/token.ts')], 'fix', history, allowed)).toBe(scope);
});

it.each([
  ['feat(api)!: drop v1 (#12)', undefined],
  ['Revert "feat: x"', undefined],
  ['Add things', 'does not have the form'],
  ['feat:x', 'does not have the form'],
  ['', 'does not have the form'],
  ['feature: x', 'has the type `feature`'],
  ['fix(ui): x', 'has the scope `ui`'],
  ['fixup! fix: x', 'squashed'],
  [`fix: ${'x'.repeat(70)}`, 'has 75 characters'],
])('checking %j gives %s', (header, fault) => {
  const found = faultOf(header, gitSettings.parse({ scopes: ['api'] }));
  expect(found).toEqual(fault && expect.stringContaining(fault));
});

it.each([
  ['Replace `<` with `<=` in `fits`', 'return a <= b;', []],
  [
    'Make `fits` accept a full box',
    'return a <= b;',
    [{ change: 'added', path: 'a.ts', title: 'should accept a full box' }],
  ],
  ['Change `fits`', 'return f(a) < g(b);', []],
])('the subject is %s', (subject, after, tests) => {
  const symbol = {
    name: 'fits',
    path: 'a.ts',
    change: 'changed',
    added: 1,
    deleted: 1,
    snippet: { before: 'return a < b;', after },
  };
  const concept = { name: 'Change `fits`', files: ['a.ts'], symbols: [symbol] };
  expect(subjectsOf(concept, { symbols: [symbol], contracts: [], signals: [], tests })[0]).toBe(
    subject,
  );
});

describe('sounding git commit', () => {
  const token = 'export function verifyToken(token: string) {\n  return token;\n}\n';
  let repo;
  beforeAll(() => {
    repo = createRepository({
      'package.json': '{"name":"shop","main":"src/auth/token.ts"}',
      'src/auth/token.ts': token,
      'notes.md': 'One\n',
    });
  });

  it('invents nothing when nothing is staged', async () => {
    repo.write({ 'notes.md': 'Two\n' });
    expect(await sounding(repo.dir, ['git', 'commit', '--yes'])).toEqual({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining('No staged changes (1 file has unstaged edits)'),
    });
  });

  it('names the change and its break, and commits only on a yes', async () => {
    repo.write({ 'src/auth/token.ts': token.replace('string', 'string, audience: string') });
    repo.git('add', 'src');
    const shown = await sounding(repo.dir, ['git', 'commit', '--format', 'json']);
    const { header, footer, message, committed } = JSON.parse(shown.stdout);
    expect(header).toMatch(/^\w+\(auth\)!: add audience to verifyToken$/);
    expect(footer).toContain('BREAKING CHANGE: `verifyToken` now requires `audience`');
    expect(committed).toBe(false);

    await sounding(repo.dir, ['git', 'commit'], { tty: true, input: 'y\n' });
    expect(repo.git('log', '--format=%B', 'HEAD^!')).toBe(message.trim());
    expect(repo.git('status', '--short')).toBe('M notes.md');
  });

  it("takes a model's words, and keeps its own type and scope", async () => {
    const model = await startModel();
    model.answer = (prompt) => {
      const facts = [factWith(prompt, 'notes.md')];
      return { subject: [{ text: 'feat: Reword the notes.', facts }], commitBody: [] };
    };
    repo.git('add', 'notes.md');
    const { stdout } = await sounding(repo.dir, ['git', 'commit', '--dry-run'], { env: model.env });
    await model.close();
    repo.git('restore', '--staged', 'notes.md');
    expect(stdout).toMatch(/^docs: reword the notes\n/);
  });

  it('recognises a revert', async () => {
    repo.write({ 'src/auth/token.ts': token }).git('add', 'src');
    const { stdout } = await sounding(repo.dir, ['git', 'commit', '--dry-run', '--yes']);
    expect(stdout).toMatch(/^revert.*: add audience to verifyToken\n/);
    expect(stdout).toContain(`This reverts commit ${repo.git('rev-parse', 'HEAD')}.`);
  });

  it('keeps to 72 characters, and keeps the index when a hook refuses', async () => {
    const fresh = createRepository().write({
      [`src/${'long'.repeat(20)}.ts`]: lines(3, `export const ${'name'.repeat(15)}`),
      '.git/hooks/commit-msg': '#!/bin/sh\necho not today >&2\nexit 1\n',
    });
    chmodSync(join(fresh.dir, '.git/hooks/commit-msg'), 0o755);
    fresh.git('add', '--all');
    const { code, stdout, stderr } = await sounding(fresh.dir, ['git', 'commit', '--yes']);
    expect(stdout).toMatch(/^feat: add .{1,62}\n/);
    expect([code, stderr]).toEqual([2, expect.stringContaining('not today')]);
    expect(fresh.git('status', '--short')).toMatch(/^A {2}src/);
  });
});
