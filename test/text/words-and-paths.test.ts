import { chunks } from '../../src/collections.js';
import { matchesRepository } from '../../src/text/globs.js';
import { lineFinder } from '../../src/text/line-finder.js';
import { ancestorsOf, extensionOf, isWithin, joinPath } from '../../src/text/paths.js';
import { count, list, slugify, truncate, words } from '../../src/text/phrases.js';
import { nearest } from '../../src/text/suggest.js';

it.each([
  [count, [1, 'file'], '1 file'],
  [count, [0, 'fix', 'fixes'], '0 fixes'],
  [count, [1234567, 'line'], '1,234,567 lines'],
  [list, [['a']], 'a'],
  [list, [['a', 'b', 'c'], Infinity, 'or'], 'a, b or c'],
  [list, [['a', 'b', 'c', 'd'], 2], 'a, b and 2 more'],
  [truncate, ['abc', 3], 'abc'],
  [truncate, ['abcd', 3], 'ab…'],
  [truncate, ['a😀b', 3], 'a…'],
  [words, ['parseHTTPHeader_v2'], ['parse', 'http', 'header', 'v2']],
  [slugify, ['../feature/größe..main'], 'feature-größe-main'],
  [nearest, ['mian', ['develop', 'main']], 'main'],
  [nearest, ['release', ['develop', 'main']], undefined],
  [extensionOf, ['lib.d/Page.TSX'], '.tsx'],
  [extensionOf, ['lib.d/.env'], ''],
  [joinPath, ['a/b', '../c/./d'], 'a/c/d'],
  [joinPath, ['a', '../../../b'], '../../b'],
  [ancestorsOf, ['a/b/c'], ['a/b', 'a', '']],
  [isWithin, ['src/a', 'src'], true],
  [isWithin, ['src2/a', 'src'], false],
  [matchesRepository, ['Acme/.github', 'acme/*'], true],
  [matchesRepository, ['acme-labs/shop', ['acme/*', '*/site']], false],
  [chunks, [[1, 2, 3], 2], [[1, 2], [3]]],
  [chunks, [[], 2], []],
])('%p of %j is %j', (compute, given, expected) => {
  expect(compute(...given)).toEqual(expected);
});

it('counts a line end as part of its line', () => {
  expect([0, 1, 2, 3, 4].map(lineFinder('a\n\nb'))).toEqual([1, 1, 2, 3, 3]);
});
