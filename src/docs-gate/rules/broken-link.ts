import { deadDestinations } from '../destinations.js';
import { isPartial } from '../page-paths.js';
import type { PageContext, PageRule, Problem } from './rule.js';

export const brokenLink: PageRule = {
  name: 'broken-link',
  severity: 'error',
  concern: 'reference',
  async check(context) {
    return [...(await deadDestinations(context, 'link')), ...undefinedReferences(context)];
  },
};

function undefinedReferences({ page, site }: PageContext): Problem[] {
  // Definitions may come from an included file, and MkDocs plugins resolve labels across a site.
  if (isPartial(page.path) || site.linksByLabel) return [];
  const suspects = page.references.filter(({ defined, start, end, label }) => {
    // `rows[0][1]` and `[options][file]` in a usage line are not links.
    const follows = /[\w\])\u0001]/.test(page.markup[start - 1] ?? '');
    const isFull = page.markup.slice(start, end).includes('][');
    return !defined && isFull && !follows && /^[\p{L}\d][\p{L}\d ._-]*$/u.test(label);
  });
  if (suspects.length === 0 || (page.dialect !== 'mdx' && site.includesOf?.(page).length))
    return [];
  return suspects.map(({ start, label }) => ({
    at: start,
    severity: 'warning',
    message: `The link label \`[${label}]\` has no definition, so it shows as plain text.`,
  }));
}
