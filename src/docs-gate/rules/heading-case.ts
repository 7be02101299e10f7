import { evidenceOf } from '../conventions/majority.js';
import { caseOfHeading } from '../conventions/structure.js';
import type { StyleRule } from './rule.js';

export const headingCase: StyleRule = {
  name: 'heading-case',
  severity: 'warning',
  concern: 'structure',
  check({ page, conventions: { headingCase: usual, glossary } }) {
    if (!usual?.enforced) return [];
    return page.headings
      .filter((heading) => (caseOfHeading(page, heading, glossary) ?? usual.value) !== usual.value)
      .map(({ start, title }) => ({
        at: start,
        subject: 'heading',
        message: `Headings here are in ${usual.value} case (${evidenceOf(usual)}), and "${title}" is not.`,
      }));
  },
};
