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
      const hasOther = ['title', 'layout'].some((name) => page.frontMatter.fields.has(name));
      const [first] = page.headings;
      if (hasOther || !first || site.includesOf(page).length) return [];
      const message = `The page has no \`#\` title, which the others have (${evidence}).`;
      return [{ at: first.start, message }];
    }
    const habit = title.value === 'one' ? 'have one `#` heading' : 'use no `#` heading';
    const surplus = page.headings.filter(({ level }) => level === 1)[title.value === 'one' ? 1 : 0];
    return surplus ? [{ at: surplus.start, message: `Pages here ${habit} (${evidence}).` }] : [];
  },
};
