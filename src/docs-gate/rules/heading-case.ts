import { evidenceOf } from '../conventions/majority.js';
import { caseOfHeading } from '../conventions/structure.js';
import type { StyleRule } from './rule.js';

export const headingCase: StyleRule = {
  name: 'heading-case',
  severity: 'warning',
  concern: 'structure',
  *check({ page, conventions: { headingCase: usual, glossary } }) {
    if (!usual?.enforced) return;
    for (const heading of page.headings) {
      if ((caseOfHeading(page, heading, glossary) ?? usual.value) === usual.value) continue;
      const message = `Headings here are in ${usual.value} case (${evidenceOf(usual)}), and "${heading.title}" is not.`;
      yield { at: heading.start, message, subject: 'heading' };
    }
  },
};
