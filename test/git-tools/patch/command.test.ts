import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { sounding } from '../../support/cli.js';
import { createRepository, lines, scratchFolder } from '../../support/repository.js';

const before = {
  Makefile: 'test:\n\tgrep -q "price \\* 2" src/cart.js\n',
  'src/cart.js': 'export function total(price) {\n  return price;\n}\n',
  'old.md': lines(20),
  'logo.bin': Buffer.from([0, 1, 2]),
};
const after = {
  'src/cart.js': 'export function total(price) {\n  return price * 2;\n}\n',
  'lib/mail.py': 'def send():\n    pass\n',
  'old.md': null,
  'docs/new é.md': lines(20),
  'logo.bin': Buffer.from([0, 255, 3]),
};

let repo, tree, index;

beforeAll(() => {
  repo = createRepository(before).write(after);
  repo.git('add', '--all');
  tree = repo.git('write-tree');
  repo.write({ 'src/cart.js': 'broken\n' });
  index = readFileSync(join(repo.dir, '.git/index'));
});

afterEach(() => {
  expect(readFileSync(join(repo.dir, '.git/index'))).toEqual(index);
  expect(repo.read('src/cart.js')).toBe('broken\n');
});

async function patch(args, on = repo) {
  const { code, stdout, stderr } = await sounding(on.dir, ['patch', '--format', 'json', ...args]);
  return { code, stdout, stderr, ...(stdout && JSON.parse(stdout)) };
}

function treeAfter(command, patches) {
  const clean = createRepository(before);
  for (const { path } of patches) clean.git(...command, path);
  return clean.git('write-tree');
}

it('checks the staged content, and writes the same bytes whatever the diff settings', async () => {
  const first = await patch([]);
  expect(first).toMatchObject({
    code: 0,
    base: repo.git('rev-parse', 'HEAD'),
    check: { command: 'make test', passed: true },
    staged: { files: 4, binary: 1 },
    unstaged: { files: 1, added: 1, deleted: 3 },
    patches: [{ path: expect.stringMatching(/\/patches\/0001-[a-z-]+\.patch$/) }],
  });
  expect(treeAfter(['apply', '--index'], first.patches)).toBe(tree);

  const settings =
    '[diff]\nnoprefix = true\ncontext = 0\nrenames = false\nexternal = false\n[color]\nui = always\n';
  repo.write({ '.git/config': repo.read('.git/config') + settings });
  const output = join(scratchFolder(), 'again.patch');
  await patch(['--check', 'true', '--output', output]);
  expect(readFileSync(output)).toEqual(readFileSync(first.patches[0].path));

  for (const args of [['--output', output], []]) {
    expect(await patch(['--check', 'true', ...args])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('never overwritten'),
    });
  }
});

it('writes nothing when the check fails, or the user says no', async () => {
  const output = join(scratchFolder(), 'a.patch');
  const failed = await sounding(repo.dir, [
    'patch',
    '--check',
    'echo oh no; exit 3',
    '--output',
    output,
  ]);
  expect(failed).toMatchObject({ code: 1, stdout: expect.stringMatching(/code 3[^]*oh no/) });
  await sounding(repo.dir, ['patch', '--check', 'true', '--output', output], {
    tty: true,
    input: 'n\n',
  });
  expect(existsSync(output)).toBe(false);
});

it('splits into mails that add up to the change', async () => {
  const args = ['--split', '--format-patch', '--check', 'true', '--output', scratchFolder()];
  const { patches } = await patch(args);
  expect(patches.length).toBeGreaterThan(1);
  expect(readFileSync(patches[0].path, 'utf8')).toMatch(/^Subject: \[PATCH 1\/\d\] \w+.*: /m);
  expect(treeAfter(['am', '--quiet'], patches)).toBe(tree);
});

it('joins a step that fails the check alone to the next', async () => {
  const check =
    'if grep -q 2 src/cart.js; then test -f lib/mail.py; else test ! -f lib/mail.py; fi';
  const { patches, joined } = await patch([
    '--split',
    '--check',
    check,
    '--output',
    scratchFolder(),
  ]);
  expect(joined).toBeGreaterThan(0);
  expect(patches.find(({ files }) => files.includes('src/cart.js')).files).toContain('lib/mail.py');
  expect(treeAfter(['apply', '--index'], patches)).toBe(tree);
});

it('refuses a secret that the patch would add or remove, without repeating it', async () => {
  const token = `ghp_${randomBytes(18).toString('hex')}`;
  const text = `const token = '${token}';\n`;
  const leaky = createRepository({ 'old.js': text }).write({
    'old.js': 'const token = read();\n',
    'new.js': `${text}use(token);\n`,
  });
  leaky.git('add', '--all');
  const { code, secrets, stdout, stderr } = await patch(['--check', 'true'], leaky);
  expect([code, secrets.map(({ path }) => path)]).toEqual([1, ['new.js', 'old.js']]);
  expect(stdout + stderr).not.toContain(token);
  expect(existsSync(join(leaky.dir, 'patches'))).toBe(false);
});

it('needs a staged change and a check, and lends packages that it cannot lose', async () => {
  const fresh = createRepository().write({
    'package.json': '{}',
    'own/index.js': 'staged',
    'node_modules/dep/index.js': 'dep',
  });
  expect((await patch([], fresh)).stderr).toContain('No staged changes');
  fresh.git('add', 'package.json', 'own');
  expect((await patch([], fresh)).stderr).toContain('Name one with --check');

  fresh.write({ 'own/index.js': 'unstaged' });
  mkdirSync(join(fresh.dir, 'node_modules/@shop'));
  symlinkSync('../../own', join(fresh.dir, 'node_modules/@shop/own'));
  const check =
    'grep -qx staged node_modules/@shop/own/index.js && cat node_modules/dep/index.js && rm -r node_modules/*';
  expect(await patch(['--check', check, '--format-patch'], fresh)).toMatchObject({
    code: 0,
    base: null,
  });
  expect(readdirSync(join(fresh.dir, 'node_modules/dep'))).toEqual(['index.js']);
});
