import type { Skipped } from '../change/change.js';
import { namesOf, unmentioned } from './alignment/names.js';
import type { AuditRequest } from './audit.js';
import { isMarkdown, isSiteSetting, pagesOf } from './page-paths.js';
import type { DocsReport } from './schema.js';
import { pagesHolding, vanishedWords } from './search.js';

/** Every report calls this, so the parsers load only once a look at plain text gives cause. */
export async function reviewDocs(
  review: AuditRequest,
): Promise<DocsReport & { skipped: Skipped[] }> {
  const { change, settings } = review;
  const nothing = { findings: [], alignment: [], skipped: [] };
  if (!settings.docs.enabled) return nothing;

  if (!change.files.some(({ path }) => isMarkdown(path) || isSiteSetting(path))) {
    const names = namesOf(review.contracts);
    const words = [...names.map(({ word }) => word), ...vanishedWords(change)];
    const pages = words.length > 0 ? pagesOf(change.head, change, settings) : [];
    if (pages.length === 0) return nothing;
    const holders = await pagesHolding(change.head, pages, words);
    if (holders.length === 0) return { ...nothing, alignment: unmentioned(names) };
  }

  const { Audit } = await import('./audit.js');
  const { findings, alignment, skipped } = await (await Audit.open(review)).run();
  return { findings, alignment, skipped };
}
