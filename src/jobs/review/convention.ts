import { findBreaches } from '../../git-tools/commit/conventional.js';
import { renderTemplate, type TemplateOverrides } from '../../render/templates.js';
import type { Report } from '../../report/schema.js';
import { count } from '../../text/phrases.js';
import type { OpenChange } from '../change/open-change.js';

/** So few fit in the room that a full comment leaves. */
const mostListed = 5;

/** The Conventional Commits check: why it fails, and what the comment gains. Empty when it passes. */
export function checkConvention(
  { change, settings }: Pick<OpenChange, 'change' | 'settings'>,
  report: Report,
  templates: TemplateOverrides,
): { failed: string[]; notice: string } {
  // A merge group holds commits that were checked in their pull requests, and GitHub's own.
  const { pull } = report.intent;
  const breaches = pull ? findBreaches(pull.title, change.commits, settings.git) : [];
  if (breaches.length === 0) return { failed: [], notice: '' };
  const view = {
    breaches: breaches.slice(0, mostListed),
    more: Math.max(0, breaches.length - mostListed),
  };
  return {
    failed: [count(breaches.length, 'Conventional Commits fault')],
    notice: `\n${renderTemplate('git/conventional', view, templates)}`,
  };
}
