import { detectBuilds } from '../../src/docs-gate/build/detect.js';
import { buildEnvironment, newWarnings, warningsIn } from '../../src/docs-gate/build/output.js';
import { splitIntoPieces, textThrough } from '../../src/docs-gate/commits/pieces.js';
import { differs } from '../../src/docs-gate/conventions/glossary.js';
import { vote } from '../../src/docs-gate/conventions/majority.js';
import { Tree } from '../../src/docs-gate/tree.js';
import { Snapshot } from '../../src/git/snapshot.js';

it.each([
  ['a a a a b', 'a', 4, 5, true],
  ['a a a b', 'a', 3, 4, false],
  ['a a', 'a', 2, 2, false],
  ['a a a -', 'a', 3, 3, true],
  ['aab aab aab', 'a', 3, 3, false],
  ['b a', 'b', 1, 2, false],
])('pages that choose "%s" elect %s by %i of %i; enforced: %s', (...row) => {
  const [ballots, value, agree, of, enforced] = row;
  const pages = ballots.split(' ').map((page) => [...page.replace('-', '')]);
  expect(vote(pages, 0.8)).toEqual({ value, evidence: { agree, of }, enforced });
});

it.each([
  ['GitHub', 'cased', 'Github', true],
  ['GitHub', 'cased', 'GITHUB', false],
  ['WebSocket', 'cased', 'webSocket', false],
  ['WebSocket', 'cased', 'web-socket', false],
  ['Docker', 'name', 'docker', true],
  ['email', 'compound', 'e-mail', true],
  ['email', 'compound', 'Email', false],
  ['setup', 'compound', 'set-up', false],
])('where pages write %s (%s), %s is a misspelling: %s', (canonical, kind, word, isWrong) => {
  expect(differs(canonical, kind, word)).toBe(isWrong);
});

describe('the pieces of an edited page', () => {
  const clues = { resolved: [], names: [], frontMatterLines: 0 };

  it.each([
    ['See [it](a.md).\n', 'See [it](b.md).\n', ['1 fix']],
    ['## Getting Started\n', '## Getting started\n', ['1 style']],
    ['Text.\n', '---\ntitle: A\n---\nText.\n', ['1 style']],
    ['One.\n', 'One.\nTwo.\n', ['2 content']],
    ['One.\nTwo.\nThree.\n', 'One.\nThree.\n', ['2 content']],
    [
      '[it](a.md)\nUse Github.\n',
      '[it](b.md)\nUse GitHub.\nMore.\n',
      ['1 fix', '2 style', '3 content'],
    ],
  ])('from %j to %j are %j, and add up to the new text', (before, after, expected) => {
    const pieces = splitIntoPieces(before, after, clues);
    expect(pieces.flatMap(({ line, type }) => (type ? `${line} ${type}` : []))).toEqual(expected);
    expect(pieces.map((piece) => piece.before).join('')).toBe(before);
    expect(textThrough(pieces, 'sync')).toBe(after);
  });

  it('are committed type by type', () => {
    const pieces = splitIntoPieces('Use Github.\n[it](a.md)\n', 'Use GitHub.\n[it](b.md)\n', clues);
    expect(textThrough(pieces, 'fix')).toBe('Use Github.\n[it](b.md)\n');
  });
});

describe('a build', () => {
  const script = { 'site/package.json': '{"scripts":{"build":"vitepress build"}}' };

  it.each([
    [script, 'site', 'npm run build'],
    [{ ...script, 'pnpm-lock.yaml': '' }, 'site', 'pnpm run build'],
    [{ ...script, 'yarn.lock': '', 'site/package-lock.json': '' }, 'site', 'npm run build'],
    [
      { 'package.json': '{"scripts":{"docs:build":"x"}}', 'bun.lock': '' },
      '',
      'bun run docs:build',
    ],
    [{ 'site/package.json': '{', Makefile: 'docs:\n' }, '', 'make docs'],
  ])('in %j runs in %j as %s', async (files, folder, command) => {
    const paths = ['site/a.md', ...Object.keys(files)];
    const entries = new Map(paths.map((id) => [id, { id, type: 'file', size: 1 }]));
    const tree = new Tree(new Snapshot('', entries, async (id) => Buffer.from(files[id])), []);
    const library = { tree, sites: [{ root: 'site', folders: ['site'] }], settings: { build: {} } };
    expect(await detectBuilds(library)).toEqual([{ folder, command }]);
  });

  it('sees where tools are, and no token', () => {
    const env = { PATH: '/bin', LC_ALL: 'C', GITHUB_TOKEN: 'x', NPM_CONFIG_AUTH: 'x' };
    expect(buildEnvironment(env)).toEqual({
      PATH: '/bin',
      LC_ALL: 'C',
      NO_COLOR: '1',
      NO_UPDATE_NOTIFIER: '1',
    });
  });

  it.each([
    ['\u001b[33mWARNING\u001b[0m in /site/a.md', ['WARNING in a.md']],
    ['(!) Found dead link ./b\n(!) Found dead link ./b', ['(!) Found dead link ./b']],
    ['Built with 2 warnings\n1 dead link found', []],
  ])('that prints %j warns of %j', (output, warnings) => {
    expect(warningsIn(output, '/site')).toEqual(warnings);
  });

  it.each([
    ['warning: a.md line 12', 'warning: a.md line 30', false],
    ['warning: slow, 1.5s', 'warning: slow, 20ms', false],
    ['warning: page-1.md', 'warning: page-2.md', true],
  ])('that warned %j and now warns %j has news: %s', (before, after, isNew) => {
    expect(newWarnings([after], [before])).toEqual(isNew ? [after] : []);
  });
});
