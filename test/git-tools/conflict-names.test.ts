import { adviseOn } from '../../src/git-tools/conflict/advice.js';
import { splitLines } from '../../src/git-tools/conflict/regions.js';
import { findStaleUses } from '../../src/git-tools/conflict/stale-uses.js';
import { sounding } from '../support/cli.js';
import { createRepository } from '../support/repository.js';

/** In these tables a `|` ends a line. */
function text(lines) {
  return lines && `${lines.replaceAll('|', '\n')}\n`;
}

async function reasons(path, ...versions) {
  const [base, ours, theirs] = versions.map((lines) => Buffer.from(text(lines)));
  const uses = await findStaleUses(path, { base, ours, theirs }, async () => ({
    declarations: new Map(),
    files: [],
  }));
  return uses.map(({ reason }) => reason.replace(/, and a new line.*/, ''));
}

it.each([
  ['a.js', 'const n = 1;|log(n);', 'const m = 1;|log(m);', 'save(n);', 'replaces `n` with `m`'],
  ['a.js', 'let é = 1;', 'let e = 1;', 'log(`${é}`);', 'replaces `é` with `e`'],
  ['a.py', 'import os|run()', 'run()', 'os.sync()', "removes `os` from this file's code"],
  ['a.rb', '@size = 1 # size', '@length = 1 # size', 'puts @size', 'replaces `size` with `length`'],
  ['a.sh', 'OUT=a', 'DIR=a', 'ls "$OUT"', 'replaces `OUT` with `DIR`'],
  [
    'a.ts',
    "import { a } from 'x';",
    "import { a as b } from 'x';",
    'a();',
    'removes or replaces a line that introduces `a`',
  ],
  [
    'a.py',
    'def f(n):|  pass|def g(n, k):|  use(k)',
    'def f(n):|  pass|def g(k):|  use(k)',
    '  use(n)',
    'removes or replaces a line that introduces `n`',
  ],
  [
    'A.java',
    'void f(int n) {}|void g() {|  int n = 1;|  run();',
    'void f(int n) {}|void g() {|  run();',
    '  use(n);',
    'removes or replaces a line that introduces `n`',
  ],
  [
    'a.go',
    '\t"x/pkg/list"',
    '\t"x/v2/pkg/list"',
    '\t"x/pkg/view"',
    'imports `x/v2/pkg/list` now, and nothing from `x/pkg`',
  ],
  ['a.js', 'const n = 1;|log(n);', 'const n = 2;|print();', 'save(n);', undefined],
  ['a.js', 'const n = 1;', 'const m = 1;', 'log("n"); // n', undefined],
  ['a.js', 'const n = 1;', 'const m = 1;', 'function g() { let n; use(n); }', undefined],
  ['a.py', 'def f(n):|  pass|def g(n):', 'def f(m):|  pass|def g(n):', '  use(n)', undefined],
  ['a.md', 'old word', 'new word', 'old news', undefined],
])('in %s, %j becomes %j while the other side adds %j', async (path, base, side, use, loss) => {
  const using = `${base}|${use}`;
  expect(await reasons(path, base, side, using)).toEqual(loss ? [`ours ${loss}`] : []);
  expect(await reasons(path, base, using, side)).toEqual(loss ? [`theirs ${loss}`] : []);
});

it.each([
  ['k', '', 'j|k', 'theirs adds lines next to lines that ours removes'],
  ['k', 'k|j', '', 'ours adds lines next to lines that theirs removes'],
  ['k|l', '', 'k|j|l', 'theirs adds lines among lines that ours removes'],
  ['k', 'K|L', 'k|j', 'theirs adds lines next to lines that ours replaces'],
  ['k|l', '', 'k', 'both sides remove some of the same lines, and one removes more'],
  ['k|l', 'l', 'K|l', 'ours removes lines that theirs changes'],
  ['k', 'k|a', 'k|b', 'both sides add lines here'],
  ['k', 'a', 'b', 'both sides change the same lines'],
  [
    'import k',
    '',
    'import j|import k',
    'the sides differ on neighbouring lines, not the same ones',
  ],
])('describes %j becoming %j and %j', (...row) => {
  const [base, ours, theirs] = row.map((lines) => splitLines(text(lines)));
  expect(adviseOn({ base, ours, theirs }, 'a.py').reason.split(';')[0]).toBe(row[3]);
});

it.each(['merge', 'cherry-pick'])('resolves nothing that a %s leaves broken', async (operation) => {
  const versions = {
    'inside.js': ['let n;|log(n);', 'let m;|log(m);', 'let n;|log(n);|save(n);'],
    'outside.js': ['let n;||a;|b;', 'let m;||A;|b;', 'let n;||a;|B;||save(n);'],
    'name.js': ['go();', "import 'p';|go();", "import { old } from './lib.js';|go();"],
    'file.js': ['go();', "import 'p';|go();", "import './gone.js';|go();"],
    'sound.js': ['go();', "import 'p';|go();", "import { kept } from './lib.js';|go();"],
  };
  const [base, ours, theirs] = [0, 1, 2].map((at) =>
    Object.fromEntries(Object.entries(versions).map(([path, all]) => [path, text(all[at])])),
  );
  const lib = text('export let kept;|export let old;');
  const repo = createRepository({ ...base, 'lib.js': lib, 'gone.js': '' });
  repo.git('switch', '--quiet', '--create', 'topic');
  repo.commit(theirs);
  repo.git('switch', '--quiet', 'main');
  repo.commit({ ...ours, 'lib.js': lib.replace('old', 'fresh'), 'gone.js': null });
  expect(() => repo.git(operation, 'topic')).toThrow();

  const { stdout } = await sounding(repo.dir, ['git', 'conflict', '--yes', '--format', 'json']);

  const { conflicts } = JSON.parse(stdout);
  expect(
    conflicts.map(({ path, applied, reason }) => [path, applied, reason.split(',')[0]]),
  ).toEqual([
    ['file.js', false, 'ours moves or deletes `gone.js`'],
    ['inside.js', false, 'ours replaces `n` with `m`'],
    ['name.js', false, 'ours removes a declaration of `old` from `lib.js`'],
    ['outside.js', false, 'ours replaces `n` with `m`'],
    ['sound.js', true, 'both sides add imports'],
  ]);
});
