import { findMismatches } from '../../src/git-tools/patch/lending/mismatch.js';
import { sounding } from '../support/cli.js';
import { createRepository, TestRepository } from '../support/repository.js';

const needsPadder = '{"dependencies":{"padder":"1"}}';
const test = `
if grep -q padder a.js && ! test -d node_modules/padder; then echo "Cannot find module 'padder'"; exit 1; fi
if test -s wrapped; then echo 'TypeError: pad is not a function'; exit 1; fi
if test -f bug; then echo 'AssertionError: the total is wrong'; exit 1; fi`;
const steps = {
  declare: { 'package.json': needsPadder },
  use: { 'package.json': needsPadder, 'a.js': 'padder' },
  wrap: { wrapped: 'pad()' },
  drop: { 'package.json': '{}', 'a.js': '', wrapped: '' },
  lock: { 'yarn.lock': 'newer' },
  bug: { bug: '' },
  note: { note: '' },
};

async function search(history, ...flags) {
  const start = { '.gitignore': 'node_modules', 'package.json': '{}', 'yarn.lock': '', 'a.js': '' };
  const repo = createRepository({ ...start, 't.sh': test }).write({ 'node_modules/.keep': '' });
  const good = repo.git('rev-parse', 'HEAD');
  for (const name of history.split(' ')) repo.commit(steps[name], name);
  const args = ['git', 'bisect', '--good', good, '--run', 'sh t.sh', ...flags];
  return sounding(repo.dir, args);
}

const silent = ['--run', 'sh t.sh >/dev/null'];
const vague = ['--run', 'sh t.sh >/dev/null || ! echo Error: smoke test failed'];
const setup = [
  '--setup',
  'rm -rf node_modules; ! grep -q padder package.json || mkdir -p node_modules/padder',
];

it.each([
  ['declare note use drop bug', [], 'bug', undefined],
  ['note declare use drop bug', silent, 'bug', undefined],
  ['bug note lock', [], 'bug', ['yarn.lock']],
  ['declare bug drop', silent, 'bug', ['padder']],
  ['use bug drop', [], undefined, ['padder']],
  ['declare use bug drop', silent, undefined, ['padder']],
  ['declare use bug drop', vague, undefined, ['padder']],
  ['declare wrap bug drop', [], undefined, ['padder']],
  ['use bug drop', setup, 'bug', undefined],
  ['use note bug', [], undefined, ['padder']],
])('in the history "%s", with %j, blames %s', async (history, flags, subject, differs) => {
  const { code, stdout } = await search(history, ...flags, '--format', 'json');
  const { culprit, suspects, borrowed } = JSON.parse(stdout);
  expect([code, culprit?.subject, borrowed?.differs]).toEqual([subject ? 0 : 1, subject, differs]);
  expect(suspects.map((commit) => commit.subject)).toContain('bug');
});

it('says what hides the culprit, and how to go on', async () => {
  expect((await search('use bug drop')).stdout).toMatch(
    /Borrowed dependencies[^]*padder[^]*--setup/,
  );
  expect(await search('bug', '--setup', 'false')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('the --setup command exited with code 1'),
  });
});

it.each([
  ['package.json', '{"version":"1"}', '{"version":"2"}', []],
  ['composer.json', '{"require":{"a/b":"1"}}', '{"require":{"a/b":"2"}}', ['a/b']],
  [
    'pyproject.toml',
    '[project]\ndependencies = ["a<2", "b"]',
    '[project]\ndependencies = ["b"]',
    ['a'],
  ],
  ['pyproject.toml', '[tool.poetry.dependencies]\na = "1"', '', ['a']],
  ['requirements/dev.txt', 'a==1\nb # why\n', 'b\r\n', ['a']],
  [
    'setup.py',
    'setup(name="x", install_requires=["a", "b"])',
    'setup(install_requires=["b"])',
    ['a'],
  ],
  ['Gemfile', "gem 'a', '1'", "gem 'a', '2'", ['a']],
  ['mix.exs', '[{:a, "1"}]', '[]', ['a']],
  ['Cargo.toml', '[dependencies]\na = "1"', '', []],
])('compares %s: %j with %j', (path, asked, installed, names) => {
  const [tree, root] = [asked, installed].map((text) =>
    new TestRepository().write({ [path]: text }),
  );
  expect(findMismatches(root.dir, tree.dir, [path]).map(({ name }) => name)).toEqual(names);
});
