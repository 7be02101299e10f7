import { countLines, parseHunks } from '../../src/git/hunks.js';

it.each([
  ['a replaced line', '@@ -4 +4 @@\n-a\n+b', ['deleted 4 4 a', 'added 5 4 b']],
  ['a new file', '@@ -0,0 +1,2 @@\n+a\n+b', ['added 1 1 a', 'added 1 2 b']],
  ['a deletion without context', '@@ -3 +2,0 @@\n-a', ['deleted 3 3 a']],
  ['a context line without its space', '@@ -1,2 +1 @@\n\n-a', ['context 1 1 ', 'deleted 2 2 a']],
  ['a mark and CRLF', '@@ -0,0 +1 @@\n+\uFEFFa\r', ['added 1 1 a']],
  [
    'no line end',
    '@@ -1 +1 @@\n-a\n\\ No newline at end of file\n+a',
    ['deleted 1 1 a', 'added 2 1 a'],
  ],
  ['headers and a signature', '--- a/x\n+++ b/x\n@@ -1 +0,0 @@\n-a\n-- \n2.39', ['deleted 1 1 a']],
])('numbers the lines of %s', (_name, diff, expected) => {
  const lines = parseHunks(diff).flatMap((hunk) => hunk.lines);
  expect(lines.map((it) => `${it.type} ${it.oldLine} ${it.newLine} ${it.text}`)).toEqual(expected);
});

it('counts the lines of every hunk', () => {
  const hunks = parseHunks('@@ -1,2 +1,2 @@\n c\n-a\n+b\n@@ -9,0 +10 @@\n+d');
  expect(countLines(hunks)).toEqual({ added: 2, deleted: 1 });
});
