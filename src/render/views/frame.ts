import type { Report } from '../../report/schema.js';
import { capped } from '../evidence/capped.js';
import { authorsOf, datesOf, statedPurpose, titleOf } from '../evidence/intent.js';
import { overviewOf, subjectOf } from '../evidence/overview.js';
import type { DocumentOptions } from '../options.js';

/** What every document's template can read, beside its own view. */
export function frameView(report: Report, options: DocumentOptions) {
  const { intent, change, risk } = report;
  const issues = intent.pull?.issues ?? [];
  return {
    report,
    embedded: options.embedded ?? false,
    title: titleOf(report),
    ref: change.label,
    pull: intent.pull,
    pullNumber: change.pullNumber,
    issues: issues.slice(0, 5),
    authors: authorsOf(intent),
    dates: datesOf(intent),
    risk,
    overview: overviewOf(report),
    subject: subjectOf(report),
    purpose: statedPurpose(intent),
    skipped: capped(report.skipped, 8),
    narration: options.prose?.sections,
    narrationNote: options.prose?.note,
  };
}

/** What to ask the author. Each row is a kind of question, and the sections that lack evidence (`true`) or not. */
export function questionsFor(gaps: Record<string, Record<string, boolean>>) {
  return Object.entries(gaps)
    .map(([kind, sections]) => ({
      kind,
      sections: Object.keys(sections).filter((section) => sections[section]),
    }))
    .filter((question) => question.sections.length > 0);
}
