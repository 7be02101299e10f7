import { entriesByCommit, parseCounts, parseDiffEntries } from '../../src/git/diff.js';

const edit = ':100644 100644 a1 b2 M\0a.ts\0';
const move = ':100644 100755 c3 d4 R090\0:old\t.ts\0new.ts\0';
const birth = ':000000 100644 00 e5 A\0logo.png\0';

it.each([
  ['3\t1\ta.ts', { added: 3, deleted: 1, binary: false }],
  ['-\t-\tlogo.png', { added: 0, deleted: 0, binary: true }],
  [undefined, { added: 0, deleted: 0, binary: false }],
])('reads the counts of %j', (record, counts) => {
  expect(parseCounts(record)).toEqual(counts);
});

it.each([
  ['nothing', '', []],
  ['names alone', edit, [{ path: 'a.ts', status: 'modified', oldId: 'a1', id: 'b2', added: 0 }]],
  [
    'the counts after a rename from a path that looks like a record',
    [move + birth + '2\t1\t', ':old\t.ts', 'new.ts', '-\t-\tlogo.png', ''].join('\0'),
    [
      { path: 'new.ts', oldPath: ':old\t.ts', status: 'renamed', added: 2, deleted: 1 },
      { path: 'logo.png', status: 'added', binary: true },
    ],
  ],
])('reads %s', (_name, output, entries) => {
  expect(parseDiffEntries(output)).toMatchObject(entries);
});

it.each([
  ['with counts', `c1\0${edit}3\t1\ta.ts\0c2\0c3\0${birth}5\t0\tlogo.png\0`, [[3], [], [5]]],
  ['without', `c1\0${edit}c2\0c3\0${birth}`, [[0], [], [0]]],
])('files entries under their commits, %s', (_name, output, added) => {
  const commits = entriesByCommit(output);
  expect([...commits.keys()]).toEqual(['c1', 'c2', 'c3']);
  expect([...commits.values()].map((entries) => entries.map((one) => one.added))).toEqual(added);
});
