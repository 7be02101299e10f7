import { isToBlame } from '../../src/git-tools/bisect/doubt.js';
import { leadsTo, specifierOf } from '../../src/git-tools/conflict/modules.js';
import { parseConflicts } from '../../src/git-tools/conflict/regions.js';
import { findPullTemplate } from '../../src/git-tools/pull/body.js';
import { tally } from '../../src/collections.js';
import { editsOf, findEdits } from '../../src/text/line-edits.js';

it('tallies the most common value first, and equals as they first occur', () => {
  expect(tally('cabab').map((entry) => entry.join(''))).toEqual(['a2', 'b2', 'c1']);
});

it.each([
  ['abc', 'abc', []],
  ['abc', 'aXc', ['1-2 X']],
  ['abc', 'abXYc', ['2-2 XY']],
  ['abcd', 'bcX', ['0-1 ', '3-4 X']],
])('the lines %s become %s by %j', (base, side, expected) => {
  const edits = editsOf([...base], [...side]);
  expect(edits.map(({ start, end, lines }) => `${start}-${end} ${lines.join('')}`)).toEqual(
    expected,
  );
});

it('stops looking for edits past the limit', () => {
  expect(findEdits([...'abc'], [...'xyz'], 2)).toBeUndefined();
});

it.each([
  ['a\n<<< x\nb\n===\nc\n>>> y\n', ['a\n', { ours: ['b\n'], base: [], theirs: ['c\n'] }]],
  ['<<<\nb\n|||\no\n===\n>>>\n', [{ ours: ['b\n'], base: ['o\n'], theirs: [] }]],
  ['===\n<<<< x\n', ['===\n', '<<<< x\n']],
  ['<<< x\nb\n===\n', undefined],
])('with markers of three characters, %j reads as %j', (text, pieces) => {
  expect(parseConflicts(text, 3)).toEqual(pieces);
});

it.each([
  ['src/a.ts', "import { b } from './lib/b.js';", 'src/lib/b.ts', true],
  ['src/a.ts', "import { b } from './lib';", 'src/lib/index.ts', true],
  ['src/a.ts', "import { b } from '@/lib/b';", 'src/lib/b.ts', true],
  ['src/a.ts', "import b from 'b';", 'src/b.ts', false],
  ['app/views/a.py', 'from ..models import User', 'app/models/__init__.py', true],
  ['app/a.py', 'from app.models import User', 'app/views.py', false],
  ['src/a.rs', 'use crate::net::dns;', 'src/net/dns.rs', true],
])('in %s, %j imports %s: %s', (path, line, file, imports) => {
  expect(leadsTo(specifierOf(line, path), path, file)).toBe(imports);
});

it.each([
  [['docs/pull_request_template.md', '.github/PULL_REQUEST_TEMPLATE.md'], 1],
  [['docs/pull_request_template.md', 'pull_request_template.txt'], 1],
  [['.github/PULL_REQUEST_TEMPLATE/fix.md'], 0],
  [['.github/PULL_REQUEST_TEMPLATE/fix.md', '.github/PULL_REQUEST_TEMPLATE/feature.md'], -1],
  [['src/pull_request_template.md'], -1],
])('of %j, the default template is at index %i', (paths, index) => {
  const files = new Map(paths.map((path) => [path, {}]));
  expect(findPullTemplate({ files })).toBe(paths[index]);
});

describe('a commit that fails with borrowed dependencies', () => {
  const mismatches = [{ path: 'package.json', name: 'left-pad', wanted: 'left-pad "2"' }];
  const wrong = 'Error: expected 3 but got 4';
  const other = 'Error: the port is taken';
  const missing = 'Error: Cannot find module x';

  it.each([
    ['fails as the bad end does', { output: wrong }, true],
    ['fails alike but for the numbers', { output: 'Error: expected 3 but got 5' }, true],
    ['fails in another way', { output: other }, false],
    ['fails silently', { output: '' }, true],
    ['fails silently in a file that uses the package', { edited: ['left_pad()'] }, false],
    ['fails silently and brings the mismatch', { passedWith: [] }, false],
    ['adds a use of the package', { output: wrong, added: ['left_pad()'] }, false],
    ['brings the mismatch, as the bad end has it', { output: wrong, passedWith: [] }, false],
    ['fails as a commit with no mismatch', { output: wrong, passedWith: [], later: [] }, true],
    ['lacks a module, as the bad end does', { output: missing, laterOutput: missing }, false],
  ])('and %s', (_name, given, isBlamed) => {
    const { output = '', passedWith = mismatches, edited = [], added = [] } = given;
    const { later = mismatches, laterOutput = wrong } = given;
    const accused = { mismatches, output };
    const parent = { mismatches: passedWith };
    const reference = { mismatches: later, output: laterOutput };
    expect(isToBlame({ accused, parent, reference, edited, added })).toBe(isBlamed);
  });
});
