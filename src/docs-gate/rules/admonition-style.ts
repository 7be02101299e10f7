import { evidenceOf } from '../conventions/majority.js';
import { admonitionsOf, admonitionSyntaxes } from '../page/admonitions.js';
import type { StyleRule } from './rule.js';

export const admonitionStyle: StyleRule = {
  name: 'admonition-style',
  severity: 'warning',
  concern: 'presentation',
  *check({ page, site, library, conventions: { admonitions: usual } }) {
    if (!usual?.enforced) return;
    // What the site cannot render at all is the `admonition` rule's to report.
    const rendered = site === library.github ? undefined : site.admonitions;
    for (const { start, syntax } of admonitionsOf(page)) {
      if (syntax === usual.value || rendered?.includes(syntax) === false) continue;
      const message = `Admonitions here are written \`${admonitionSyntaxes[usual.value]}\` (${evidenceOf(usual)}), not \`${admonitionSyntaxes[syntax]}\`.`;
      yield { at: start, message };
    }
  },
};
