import { join } from 'node:path';
import { sounding } from '../support/cli.js';
import { createRepository } from '../support/repository.js';
import { places } from './check.js';

const page = '# Page\n\nAs json, see [it](none.md).\n';
const files = {
  '.github/sounding.yml': 'docs: { ignore: drafts, terms: { JSON: [] } }',
  ...Object.fromEntries(
    ['README.md', 'docs/a.md', 'docs/b.md', 'drafts/c.md', 'test/d.md'].map((path) => [path, page]),
  ),
  'a.ts': '',
};

let repository;
beforeAll(() => {
  repository = createRepository(files);
  repository.git('branch', 'docs');
});

it.each([
  ['', ['docs/a.md'], ['docs/a.md']],
  ['', ['./docs', 'README.md'], ['README.md', 'docs/a.md', 'docs/b.md']],
  ['', ['main', 'docs/b.md'], ['docs/b.md']],
  ['docs', ['a.md'], ['docs/a.md']],
  ['', ['docs'], []],
])('from %j, docs check %j checks %j', async (folder, names, checked) => {
  const args = ['docs', 'check', ...names, '--format', 'json'];
  const { code, stdout } = await sounding(join(repository.dir, folder), args);
  expect(places(JSON.parse(stdout).findings, 'error')).toEqual(
    checked.map((path) => `${path}:3 broken-link`),
  );
  expect(code).toBe(Number(checked.length > 0));
});

it.each([
  ['docs/none.md', 'is not in the repository'],
  ['a.ts', 'is not a Markdown page'],
  ['drafts/c.md', 'is left out by `docs.ignore`'],
  ['test/d.md', 'counts as test'],
  ['../a.md', 'is outside the repository'],
])('refuses %s with the cause', async (name, cause) => {
  const { code, stderr } = await sounding(repository.dir, ['docs', 'check', name]);
  expect(stderr).toContain(`${name} ${cause}`);
  expect(code).toBe(2);
});

it('docs fix changes only the named page', async () => {
  const own = createRepository(files);
  await sounding(own.dir, ['docs', 'fix', 'docs/a.md']);
  expect(own.git('status', '--short')).toBe('M docs/a.md');
});

it.each([
  [['fix'], /^Not analysed: big.md .*over 2 MB/],
  [['check'], /^Not analysed: big.md .*over 2 MB[^]*No page was checked/],
  [['check', '--format', 'sarif'], /"toolExecutionNotifications"[^]*big.md, .*over 2 MB/],
])('docs %j names a page that it could not read', async (args, said) => {
  const own = createRepository({ 'big.md': 'word\n'.repeat(500_000) });
  expect((await sounding(own.dir, ['docs', ...args, 'big.md'])).stdout).toMatch(said);
});
