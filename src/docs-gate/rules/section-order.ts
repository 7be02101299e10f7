import { evidenceOf } from '../conventions/majority.js';
import { sectionsOf } from '../conventions/structure.js';
import type { StyleRule } from './rule.js';

export const sectionOrder: StyleRule = {
  name: 'section-order',
  severity: 'info',
  concern: 'structure',
  check({ page, conventions }) {
    const sections = sectionsOf(page);
    for (const order of conventions.sectionOrder) {
      const [first, second] = order.value.map((name) =>
        sections.find(({ title }) => title === name),
      );
      if (!first || !second || first.start <= second.start) continue;
      const message = `"${first.title}" usually comes before "${second.title}" (${evidenceOf(order)}).`;
      return [{ at: first.start, message }];
    }
    return [];
  },
};
