import { withGit } from '../../src/git/git.js';
import { editTree } from '../../src/git/scratch-index.js';
import { createRepository } from '../support/repository.js';

const repository = createRepository();
const base = repository.commit({ 'a.txt': 'a\n', 'lib/b.txt': 'b\n' });
const blob = repository.git('rev-parse', `${base}:a.txt`);

it.each([
  ['nothing', [], ['100644 a.txt', '100644 lib/b.txt']],
  ['a removal', [{ path: 'lib/b.txt' }], ['100644 a.txt']],
  ['an empty file', [{ path: 'c', content: '' }], ['100644 a.txt', '100644 c', '100644 lib/b.txt']],
  ['a mode', [{ path: 'a.txt', id: blob, mode: '100755' }], ['100755 a.txt', '100644 lib/b.txt']],
  [
    'a file in place of a folder',
    [{ path: 'lib/b.txt' }, { path: 'lib', id: blob }],
    ['100644 a.txt', '100644 lib'],
  ],
])('makes a tree with %s, and leaves the index alone', async (_name, edits, expected) => {
  const tree = await withGit(repository.dir, (git) => editTree(git, base, edits));
  const listing = repository.git('ls-tree', '-r', tree).replace(/ blob \w+\t/g, ' ');
  expect(listing.split('\n')).toEqual(expected);
  expect(repository.git('status', '--porcelain')).toBe('');
});
