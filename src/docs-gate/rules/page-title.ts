import { evidenceOf } from '../conventions/majority.js';
import { titleUseOf } from '../conventions/structure.js';
import type { StyleRule } from './rule.js';

export const pageTitle: StyleRule = {
  name: 'page-title',
  severity: 'warning',
  concern: 'structure',
  check({ page, site, conventions: { title } }) {
    const use = titleUseOf(page);
    if (!title?.enforced || title.value === 'several' || use === title.value) return [];
    const evidence = evidenceOf(title);
    if (use === 'none') {
      const hasOther =
        page.frontMatter.fields.has('title') || page.frontMatter.fields.has('layout');
      if (hasOther || page.headings.length === 0 || site.includesOf(page).length) return [];
      const message = `The page has no \`#\` title, which the others have (${evidence}).`;
      return [{ at: page.headings[0]?.start ?? 0, message }];
    }
    const habit = title.value === 'one' ? 'have one `#` heading' : 'use no `#` heading';
    return page.headings
      .filter(({ level }) => level === 1)
      .slice(title.value === 'one' ? 1 : 0)
      .slice(0, 1)
      .map(({ start }) => ({ at: start, message: `Pages here ${habit} (${evidence}).` }));
  },
};
