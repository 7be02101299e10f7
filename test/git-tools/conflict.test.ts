import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { adviseOn } from '../../src/git-tools/conflict/advice.js';
import { splitLines } from '../../src/git-tools/conflict/regions.js';
import { sounding } from '../support/cli.js';
import { createRepository } from '../support/repository.js';

it.each([
  ['a.ts', 'a\nb\n', 'A\nb\n', 'a\nB\n', 'merge both', 'A\nB\n'],
  ['a.ts', 'a\n', 'a  \n', 'b\n', 'keep theirs', 'b\n'],
  ['a.py', '', 'import os\n', 'import re\n', 'merge both', 'import os\nimport re\n'],
  ['a.py', '', 'import re\n', 'import os\nimport re\n', 'keep theirs', 'import os\nimport re\n'],
  ['.gitignore', '', 'a\nb\n', 'c\nb\n', 'merge both', 'a\nb\nc\n'],
  ['a.ts', '', 'a\n', 'a\nb\n', 'keep theirs', 'a\nb\n'],
  ['a.ts', '', "import { a } from 'x';\n", "import { a } from 'y';\n", 'rewrite', undefined],
  ['a.ts', '', 'a();\n', 'b();\n', 'merge both', undefined],
  ['a.ts', 'a\n', 'b\n', 'c\n', 'rewrite', undefined],
  ['a.py', 'a\n', '    a\n', 'b\n', 'keep theirs', undefined],
  ['a.ts', 'a\n', '', 'b\n', 'choose', undefined],
  ['a.ts', 'a\nb\n', '', 'a\nb\nc\n', 'choose', undefined],
])('in %s, from %j to %j and %j: %s', (path, base, ours, theirs, action, resolution) => {
  const advice = adviseOn(
    { base: splitLines(base), ours: splitLines(ours), theirs: splitLines(theirs) },
    path,
  );
  expect([advice.action, advice.lines?.join('')]).toEqual([action, resolution]);
});

function latin(text) {
  return Buffer.from(text, 'latin1');
}

describe('sounding git conflict', () => {
  let repo;
  beforeAll(() => {
    const neighbours = ['a\nb\n', 'A\nb\n', 'a\nB\n'];
    const versions = {
      'easy.txt': neighbours,
      'touched.txt': neighbours,
      'odd é.txt': ['é\r\nb', 'É\r\nb', 'é\r\nB'].map(latin),
      'hard.ts': ['x = 1\n', 'x = 2\n', 'x = 3\n'],
      'new.rs': [undefined, 'mod a;\nfn b() {}\n', 'fn b() {}\n'],
      'gone.ts': ['old\n', null, 'new\n'],
      'yarn.lock': neighbours,
      'logo.bin': ['\0a', '\0b', '\0c'],
    };
    const [base, main, topic] = [0, 1, 2].map((at) =>
      Object.fromEntries(
        Object.entries(versions)
          .map(([path, texts]) => [path, texts[at]])
          .filter(([, text]) => text !== undefined),
      ),
    );
    repo = createRepository({ ...base, 'notes.md': 'One\n' });
    repo.git('branch', 'topic');
    repo.commit(main, 'Work on main');
    repo.git('switch', '--quiet', 'topic');
    repo.commit(topic, 'Work on topic');
  });

  async function conflicts(...args) {
    const { stdout } = await sounding(repo.dir, ['git', 'conflict', '--format', 'json', ...args]);
    return JSON.parse(stdout);
  }

  it('says when there are none', async () => {
    expect(await sounding(repo.dir, ['git', 'conflict'])).toMatchObject({
      code: 0,
      stdout: 'No merge conflicts.\n',
    });
  });

  it.each([
    ['rebase', 'Work on main', 'Work on topic'],
    ['cherry-pick', 'Work on topic', 'Work on main'],
  ])('gives each side its commits in a %s', async (operation, ours, theirs) => {
    expect(() => repo.git(operation, 'main')).toThrow();
    expect(await conflicts('hard.ts')).toMatchObject({
      operation,
      conflicts: [
        { ours: { commits: [{ subject: ours }] }, theirs: { commits: [{ subject: theirs }] } },
      ],
    });
    repo.git(operation, '--abort');
  });

  it('applies only mechanical resolutions, on request, to files that are untouched', async () => {
    repo.write({ 'notes.md': 'Two\n' });
    expect(() => repo.git('merge', 'main')).toThrow();
    repo.write({ 'touched.txt': `mine\n${repo.read('touched.txt')}` });
    const kept = ['touched.txt', 'hard.ts', 'yarn.lock', 'notes.md'];
    const before = kept.map((path) => repo.read(path));

    const { stdout } = await sounding(repo.dir, ['git', 'conflict']);
    expect(stdout).toMatch(
      /Work on topic[^]*Work on main[^]*ours {3}\| x = 3[^]*Recommendation: rewrite/,
    );
    expect(repo.read('easy.txt')).toContain('<<<<<<<');

    const result = await conflicts('--yes');
    expect(
      result.conflicts.map(({ path, recommendation, applied }) => [path, recommendation, applied]),
    ).toEqual([
      ['easy.txt', 'merge both', true],
      ['gone.ts', 'choose', false],
      ['hard.ts', 'rewrite', false],
      ['logo.bin', 'choose', false],
      ['new.rs', 'choose', false],
      ['odd é.txt', 'merge both', true],
      ['touched.txt', 'merge both', false],
      ['yarn.lock', 'regenerate', false],
    ]);
    expect(repo.read('easy.txt')).toBe('A\nB\n');
    expect(readFileSync(join(repo.dir, 'odd é.txt'))).toEqual(latin('É\r\nB'));
    expect(kept.map((path) => repo.read(path))).toEqual(before);
  });
});
