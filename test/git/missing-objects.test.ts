import { sounding } from '../support/cli.js';
import { startGitHub } from '../support/github/server.js';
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
