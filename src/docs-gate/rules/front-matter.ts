import type { PageRule } from './rule.js';

export const frontMatter: PageRule = {
  name: 'front-matter',
  severity: 'error',
  concern: 'syntax',
  check({ page }) {
    const { fault } = page.frontMatter;
    // GitHub reads the front matter of issue templates, but not that of pull request templates.
    if (!fault || /PULL_REQUEST_TEMPLATE/i.test(page.path)) return [];
    return [{ at: fault.offset, message: `The front matter is not valid YAML: ${fault.reason}.` }];
  },
};
