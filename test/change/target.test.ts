import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { withChange } from '../../src/jobs/change/open-change.js';
import { sounding } from '../support/cli.js';
import { createRepository, scratchFolder, TestRepository } from '../support/repository.js';

function pathsOf(repository, request) {
  return withChange({ repo: repository.dir, ...request }, async ({ change }) =>
    change.files.map(({ path }) => path),
  );
}

function cloneOf(origin, ...flags) {
  const clone = new TestRepository();
  clone.git('clone', '--quiet', ...flags, `file://${origin.dir}`, '.');
  return clone;
}

function branched() {
  const repository = createRepository({ 'root.txt': 'a\n' });
  repository.git('switch', '--create', 'feature');
  repository.commit({ 'one.txt': '1\n' });
  repository.commit({ 'two.txt': '2\n' });
  repository.git('tag', 'v1');
  repository.git('update-ref', 'refs/pull/7/head', 'HEAD');
  repository.git('switch', 'main');
  repository.commit({ 'later.txt': 'b\n' });
  return repository;
}

describe('targets', () => {
  let repository;
  beforeAll(() => (repository = branched()));

  it.each([
    [{ target: 'feature' }, ['one.txt', 'two.txt']],
    [{ target: 'main...feature' }, ['one.txt', 'two.txt']],
    [{ target: 'main..feature' }, ['later.txt', 'one.txt', 'two.txt']],
    [{ target: 'feature...' }, ['later.txt']],
    [{ target: 'v1' }, ['two.txt']],
    [{ target: 'feature~1' }, ['one.txt']],
    [{ target: 'main~1' }, ['root.txt']],
    [{ target: 'feature', base: 'feature~1' }, ['two.txt']],
    [{ target: 'HEAD' }, []],
    [{ latest: true }, ['later.txt']],
  ])('%j reads %j', async (request, expected) => {
    expect(await pathsOf(repository, request)).toEqual(expected);
  });

  it.each(['#7', 'https://github.example/o/r/pull/7/files'])(
    'fetches %s from the remote',
    async (target) => {
      expect(await pathsOf(cloneOf(repository), { target })).toEqual(['one.txt', 'two.txt']);
    },
  );

  it.each([
    [
      'a branch whose base is not fetched',
      ['--branch', 'feature'],
      'feature',
      ['one.txt', 'two.txt'],
    ],
    ['the last commit', [], 'HEAD^0', ['later.txt']],
    ['an ancestor', ['--branch', 'feature'], 'HEAD~1', ['one.txt']],
    ['a pull request', [], '#7', ['one.txt', 'two.txt']],
  ])('deepens a shallow clone for %s', async (_name, flags, target, expected) => {
    expect(await pathsOf(cloneOf(repository, '--depth=1', ...flags), { target })).toEqual(expected);
  });

  it.each([
    [['featur'], /"featur" is not a branch, tag or commit.*Did you mean "feature"\?/],
    [['--base=--output=x', 'feature'], /"--output=x" is not a branch/],
    [['main..feature', '--base', 'main'], /already names its base/],
    [['#9'], /no remote/],
    [['--fail-on', 'nonsense'], /not a fail-on condition/],
  ])('refuses %j', async (args, message) => {
    const { code, stdout, stderr } = await sounding(repository.dir, ['analyze', ...args]);
    expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
    expect(stderr).toMatch(message);
    expect(stderr).not.toContain('    at ');
  });
});

it('reads a merge against its first parent, and a branch from its latest merge of the base', async () => {
  const repository = branched();
  repository.git('switch', 'feature');
  repository.git('merge', '--no-edit', 'main');
  expect(await pathsOf(repository, { target: 'HEAD^0' })).toEqual(['later.txt']);
  expect(await pathsOf(repository, { target: 'feature' })).toEqual(['one.txt', 'two.txt']);
});

it.each(['master', 'develop'])('finds the default branch %s', async (name) => {
  const repository = branched();
  repository.git('branch', '--move', 'main', name);
  expect(await pathsOf(repository, { target: 'feature' })).toEqual(['one.txt', 'two.txt']);
});

it('prefers the branch that origin/HEAD names', async () => {
  const origin = branched();
  origin.git('switch', '--create', 'stable', 'feature~1');
  expect(await pathsOf(cloneOf(origin), { target: 'feature' })).toEqual(['two.txt']);
});

it('reads uncommitted work without touching the index or the objects', async () => {
  const repository = createRepository({ 'a.txt': 'a\n', '.gitignore': 'ignored\n' });
  repository.write({ 'staged.txt': 's\n' }).git('add', 'staged.txt');
  repository.write({ 'a.txt': 'b\n', 'new.txt': 'n\n', ignored: 'x' });
  function state() {
    return [repository.git('status', '--short'), readdirSync(join(repository.dir, '.git/objects'))];
  }
  const before = state();
  expect(await pathsOf(repository, {})).toEqual(['a.txt', 'new.txt', 'staged.txt']);
  expect(await pathsOf(repository, { staged: true })).toEqual(['staged.txt']);
  expect(state()).toEqual(before);
});

it('reads the files of a repository with no commit yet', async () => {
  expect(await pathsOf(createRepository().write({ 'a.txt': 'a\n' }), {})).toEqual(['a.txt']);
});

it('names the fix for unrelated histories and for a folder that is no repository', async () => {
  const repository = createRepository({ 'a.txt': 'a\n' });
  repository.git('switch', '--orphan', 'other');
  repository.commit({ 'b.txt': 'b\n' });
  expect(await sounding(repository.dir, ['analyze', 'other'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('no merge base'),
  });
  expect(await sounding(scratchFolder(), ['analyze'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('is not a git repository'),
  });
});
