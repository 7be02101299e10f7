import type { PageRule } from './rule.js';

export const frontMatter: PageRule = {
  name: 'front-matter',
  severity: 'error',
  concern: 'syntax',
  check({ page }) {
    const { fault } = page.frontMatter;
    if (!fault) return [];
    return [{ at: fault.offset, message: `The front matter is not valid YAML: ${fault.reason}.` }];
  },
};
