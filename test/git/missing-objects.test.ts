import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { withGit } from '../../src/git/git.js';
import { Quarantine } from '../../src/git/quarantine.js';
import { WorkTree } from '../../src/git/work-tree.js';
import { sounding } from '../support/cli.js';
import { startGitHub } from '../support/github/server.js';
import { scratchFolder } from '../support/repository.js';
import { breakingChange, stockedShop } from '../support/stocked-shop.js';
import { sparseCheckout } from '../support/workspaces.js';

let hub;
beforeAll(async () => (hub = await startGitHub()));
afterAll(() => hub.close());

it.each(['blob:none', 'tree:0'])('the CLI fills a %s clone in batches', async (filter) => {
  const repo = stockedShop(hub, { commits: 0 });
  const commit = repo.commitTo('main', breakingChange);
  const clone = sparseCheckout(repo, undefined, { filter });
  hub.reset();
  const { stdout } = await sounding(clone.dir, ['analyze', commit, '--format', 'markdown']);
  expect(stdout).toMatch(/`total` now requires `tax`.* 61 uses/);
  expect(hub.gitRequests.length).toBeLessThanOrEqual(30);
  expect(clone.git('config', 'remote.origin.partialclonefilter')).toBe(filter);
});

describe('scratch checkouts of a partial clone', () => {
  function partialClone() {
    const repo = hub.createRepository({ 'lib/n': '1\n' });
    const commits = [2, 3, 4].map((n) => repo.commitTo('main', { 'lib/n': `${n}\n` }));
    const clone = sparseCheckout(repo, undefined, { depth: 10 });
    return { clone, commits };
  }

  it('have the files of old commits, for a bisection', async () => {
    const { clone, commits } = partialClone();
    const search = ['--good', 'HEAD~3', '--run', 'test $(cat lib/n) -lt 3', '--format', 'json'];
    const { stdout } = await sounding(clone.dir, ['git', 'bisect', ...search]);
    expect(JSON.parse(stdout).culprit.id).toBe(commits[1]);
  });

  it('have the files outside the sparse checkout, for a unit', async () => {
    const { clone, commits } = partialClone();
    const read = await withGit(clone.dir, async (git) => {
      const quarantine = await Quarantine.open(git, join(scratchFolder(), 'git'));
      const { path } = await WorkTree.checkOut(quarantine, scratchFolder(), commits[2]);
      return readFileSync(join(path, 'lib/n'), 'utf8');
    });
    expect(read).toBe('4\n');
  });
});
