import { withGit } from '../../src/git/git.js';
import { firstParentChain } from '../../src/git/history.js';
import { readCommits } from '../../src/git/log.js';
import { createRepository } from '../support/repository.js';

const repository = createRepository();
const messages = [
  'Start',
  'Merge pull request #1 from a/b\n\nAdd a cart\nMore',
  'Merge pull request #2 from a/c',
  'Fix the cart\n\nIt lost an item.',
];
const ids = messages.map((message, index) => repository.commit({ [`${index}.txt`]: 'x' }, message));

it.each([
  [{ most: 9 }, [3, 2, 1, 0]],
  [{ most: 2 }, [3, 2]],
  [{ most: 9, exclude: ids[1] }, [3, 2]],
  [{ most: 9, exclude: ids[3] }, []],
  [{ most: 9, path: '1.txt' }, [1]],
])('lists the commits of range %#', async (range, expected) => {
  const commits = await withGit(repository.dir, (git) =>
    readCommits(git, { head: ids[3], ...range }),
  );
  expect(commits.map(({ id }) => ids.indexOf(id))).toEqual(expected);
});

it("names a pull request's merge by its title, where it has one", async () => {
  const chain = await withGit(repository.dir, (git) => firstParentChain(git, ids[3], 9));
  expect(chain.map(({ subject, parent }) => [subject, parent])).toEqual([
    ['Fix the cart', ids[2]],
    ['Merge pull request #2 from a/c', ids[1]],
    ['Add a cart', ids[0]],
    ['Start', undefined],
  ]);
});
