import type { PageRule } from './rule.js';

export const duplicateAnchor: PageRule = {
  name: 'duplicate-anchor',
  severity: 'warning',
  concern: 'markup',
  check({ page, site }) {
    if (!page.headings.some(({ custom }) => custom)) return [];
    const ids = site.headingIds(page);
    return page.headings.flatMap(({ custom, start }, index) => {
      const id = ids[index];
      if (!custom || id === undefined || ids.indexOf(id) === index) return [];
      const severity = site.repeatedIdsFail ? 'error' : undefined;
      return [{ at: start, severity, message: `An earlier heading has the id \`${id}\` too.` }];
    });
  },
};
