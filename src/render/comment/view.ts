import { sum, unique } from '../../collections.js';
import { findingsOf } from '../../findings/findings.js';
import type { Report } from '../../report/schema.js';
import { truncate } from '../../text/phrases.js';
import type { Prose } from '../options.js';
import { suggestSplit } from '../split.js';
import { findHighlights } from './highlights.js';
import { summarise } from './summary.js';

const marks = { A: '🟢', B: '🟡', C: '🔴' } as const;

/** Up to this many changed lines, a change with nothing to point at gets two lines and no more. */
const trivialLines = 40;

/** Listings in the comment stop here; the JSON report has the rest. */
const mostListed = 20;

export function commentView(report: Report, prose?: Prose) {
  const { risk, files, architecture, likelihood } = report;
  const highlights = findHighlights(report);
  const changed = new Set(files.map(({ path }) => path));
  const unread = report.skipped.filter(({ path }) => path === undefined || changed.has(path));
  const [firstUnread] = unread;
  const clauses = summarise(report);
  const [firstTest, ...otherTests] = report.tests.filter(({ change }) => change === 'added');
  const docsNotes = findingsOf(report, 'docs').filter(({ accepted }) => !accepted).length;
  const trivial =
    risk.level === 'A' &&
    !risk.fast &&
    risk.lines <= trivialLines &&
    highlights.length + docsNotes === 0 &&
    unread.length < 2 &&
    !architecture.architectural;

  return {
    report,
    empty: files.length === 0 && report.secrets.length === 0,
    trivial,
    mark: marks[risk.level],
    raisedBy:
      risk.level > risk.scoredLevel
        ? findingsOf(report, 'sensitive-change').find(({ level }) => level === risk.level)?.hardRule
        : undefined,
    percentile:
      risk.lines > 0 && (likelihood.percentile ?? 0) >= 50
        ? Math.min(99, Math.floor(likelihood.percentile ?? 0))
        : undefined,
    clauses: clauses.map((clause, index) => ({
      ...clause,
      opens: index === 0,
      closes: index === clauses.length - 1,
    })),
    besideProduct: files.every(({ kind }) => kind === 'docs' || kind === 'test'),
    added: sum(files.map(({ added }) => added)),
    deleted: sum(files.map(({ deleted }) => deleted)),
    dependents: architecture.dependents.direct.length + architecture.dependents.transitive.length,
    // A small change has little else to say, and its new test states the behaviour.
    newTest:
      trivial && firstTest
        ? { title: truncate(firstTest.title, 100), others: otherTests.length }
        : undefined,
    highlights,
    docsNotes,
    parts: risk.level === 'C' ? suggestSplit(report) : undefined,
    narration: prose?.sections.summary,
    narrationNote: prose?.note,
    unread: firstUnread
      ? {
          first: { ...firstUnread, reason: firstUnread.reason.replace(/\.$/, '') },
          others: unread.length - 1,
        }
      : undefined,
    skipped: report.skipped.slice(0, mostListed),
    moreSkipped: Math.max(0, report.skipped.length - mostListed),
    categories: risk.categories.map(({ name, points, files: matches }) => ({
      name,
      points,
      matched: unique(matches.map(({ matched }) => matched)),
      paths: matches.map(({ path }) => path),
    })),
    layers: risk.touchedLayers.map(({ name, files: paths }) => ({ name, path: paths[0] })),
  };
}
