import { mask } from '../page/spans.js';
import type { StyleRule } from './rule.js';

export const emptySection: StyleRule = {
  name: 'empty-section',
  severity: 'warning',
  concern: 'completeness',
  *check({ page }) {
    const notes = page.literals.comments.filter(
      (comment) => !/@include|begin|start|auto/i.test(page.textOf(comment)),
    );
    const text = mask(page.text, notes);
    for (const [index, heading] of page.headings.entries()) {
      const next = page.headings[index + 1];
      if ((next?.level ?? 0) > heading.level) continue;
      if (/\S/.test(text.slice(heading.end, next?.start))) continue;
      // A heading can be the content: a link, or one of several signatures that share a text.
      if (/\]\(|<a\b|: `/.test(page.textOf(heading))) continue;
      if (next?.level === heading.level && /[`(]/.test(page.textOf(heading))) continue;
      const message = `The section "${heading.title.trim()}" is empty.`;
      yield { at: heading.start, message, subject: 'section' };
    }
  },
};
