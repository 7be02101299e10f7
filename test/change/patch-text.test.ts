import { readPatchText } from '../../src/change/patch-text.js';
import { parsePullReference } from '../../src/change/target.js';

function patch(from, to) {
  return `--- ${from}\n+++ ${to}\n@@ -1 +1 @@\n-a\n+b\n`;
}

it.each([
  ['a/src/x.ts', 'b/src/x.ts', 'src/x.ts', 'src/x.ts'],
  ['old/x.ts', 'new/x.ts', 'x.ts', 'x.ts'],
  ['a/x.ts', 'a/x.ts', 'a/x.ts', 'a/x.ts'],
  ['x.ts.orig', 'x.ts', 'x.ts', 'x.ts'],
  ['/dev/null', 'b/x.ts', undefined, 'x.ts'],
  ['a/x.ts', '/dev/null', 'x.ts', undefined],
  ['a/../.git/config', 'b/../.git/config', 'config', 'config'],
])('reads the paths of a patch from %s to %s', (from, to, oldPath, newPath) => {
  expect(readPatchText(patch(from, to)).files).toMatchObject([{ oldPath, newPath }]);
});

it.each([
  ['words', 'The input is not a patch.'],
  ['diff --cc x.ts\n', 'combined diff of a merge'],
  ['--- a/x\n+++ b/x\n@@ -1,3 +1,3 @@\n-a\n', 'cut short or damaged'],
])('refuses %j', (text, message) => {
  expect(() => readPatchText(text)).toThrow(message);
});

it.each([
  ['#12', { number: 12 }],
  ['https://git.example/acme/shop/pull/7/files?w=1', { number: 7, repository: 'acme/shop' }],
  ['https://git.example/acme/shop/issues/7', undefined],
  ['12', undefined],
])('reads the pull request in %s', (target, expected) => {
  expect(parsePullReference(target)).toEqual(expected);
});
