import { runAction } from './action.js';
import { newLogin, shop } from './shop.js';

function part(index, edition = 0) {
  return `import { total } from '../cart.js';\nexport const part${index} = total([${edition}]);\n`;
}

/** A repository with source files and a history, all of which a review has to read. */
export function stockedShop(hub, { files = 60, commits = 5, ...options } = {}) {
  const parts = Array.from({ length: files }, (_, index) => [`src/parts/${index}.ts`, part(index)]);
  const repo = hub.createRepository({ ...shop, ...Object.fromEntries(parts) }, options);
  for (let edition = 1; edition <= commits; edition++) {
    const index = edition % 3;
    repo.commitTo('main', { [`src/parts/${index}.ts`]: part(index, edition) }, 'Fix a part');
  }
  return repo;
}

/** Breaks every part, so the comment can be right only if each was read. */
export const breakingChange = {
  ...newLogin,
  'src/cart.ts': 'export function total(prices: number[], tax: number) {\n  return tax;\n}\n',
  'src/parts/0.ts': part(0, 999),
};

/** Runs the Action on a pull request that has no comment yet, and gives the one that it posts. */
export async function reviewIn(workspace, repo, pull, options = {}) {
  repo.comments.length = 0;
  pull.updated_at = pull.created_at;
  const payload = repo.event('synchronize', { pull_request: pull });
  const run = await runAction(repo, { event: 'pull_request', payload, workspace, ...options });
  expect([run.commands('error:'), run.commands('warning:'), run.stderr]).toEqual([[], [], '']);
  expect(repo.comments).toHaveLength(1);
  return { ...run, comment: repo.comments[0].body };
}
