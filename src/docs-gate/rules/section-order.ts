import { evidenceOf } from '../conventions/majority.js';
import { sectionsOf } from '../conventions/structure.js';
import type { StyleRule } from './rule.js';

export const sectionOrder: StyleRule = {
  name: 'section-order',
  severity: 'info',
  concern: 'structure',
  check({ page, conventions }) {
    const starts = new Map(
      sectionsOf(page)
        .toReversed()
        .map(({ title, start }) => [title, start]),
    );
    return conventions.sectionOrder
      .flatMap((order) => {
        const [first, second] = order.value;
        const at = starts.get(first) ?? -1;
        if (at <= (starts.get(second) ?? Infinity)) return [];
        return [
          { at, message: `"${first}" usually comes before "${second}" (${evidenceOf(order)}).` },
        ];
      })
      .slice(0, 1);
  },
};
