import { mask } from '../page/spans.js';
import type { StyleRule } from './rule.js';

export const emptySection: StyleRule = {
  name: 'empty-section',
  severity: 'warning',
  concern: 'completeness',
  check({ page }) {
    const notes = page.literals.comments.filter(
      ({ start, end }) => !/@include|begin|start|auto/i.test(page.text.slice(start, end)),
    );
    const text = mask(page.text, notes);
    return page.headings.flatMap((heading, index) => {
      const next = page.headings[index + 1];
      if ((next?.level ?? 0) > heading.level) return [];
      if (/\S/.test(text.slice(heading.end, next?.start))) return [];
      // A heading can be the content: a link, or one of several signatures that share a text.
      const written = page.text.slice(heading.start, heading.end);
      if (
        /\]\(|<a\b|: `/.test(written) ||
        (next?.level === heading.level && /[`(]/.test(written))
      ) {
        return [];
      }
      const message = `The section "${heading.title.trim()}" is empty.`;
      return [{ at: heading.start, message, subject: 'section' }];
    });
  },
};
