import { firstFile } from '../frameworks/site.js';
import type { PageRule } from './rule.js';

export const brokenInclude: PageRule = {
  name: 'broken-include',
  severity: 'error',
  concern: 'reference',
  async *check({ page, site, library }) {
    for (const { candidates, start, written } of site.includesOf(page)) {
      if (candidates.length === 0) continue;
      const { status } = await library.allowForBuild(firstFile(library.tree, candidates), written);
      if (status !== 'missing') continue;
      yield { at: start, message: `The page includes \`${written}\`, which does not exist.` };
    }
  },
};
