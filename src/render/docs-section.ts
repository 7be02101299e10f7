import type { Skipped } from '../change/change.js';

import type { ConventionSheet } from '../docs-gate/conventions/describe.js';
import type { DocsReport, Finding } from '../docs-gate/schema.js';
import { count, list, truncate } from '../text/phrases.js';
import { renderTemplate, type TemplateOverrides } from './templates.js';

const marks = { error: '❌', warning: '⚠️', info: 'ℹ️' };
const statuses = {
  'needs-update': 'Needs update',
  undocumented: 'Undocumented',
  updated: 'Updated',
};

/** "2 errors and 1 warning"; `''` when there is nothing. */
export function tallyFindings(findings: readonly Finding[]): string {
  const nouns = { error: 'error', warning: 'warning', info: 'note' };
  return list(
    Object.entries(nouns).flatMap(([severity, noun]) => {
      const amount = findings.filter((finding) => finding.severity === severity).length;
      return amount > 0 ? count(amount, noun) : [];
    }),
  );
}

function viewOf({ findings, alignment }: DocsReport, most: number) {
  const order = Object.keys(statuses);
  const rows = alignment.toSorted((a, b) => order.indexOf(a.status) - order.indexOf(b.status));
  const undocumented = rows.filter(({ status }) => status === 'undocumented');
  const documented = rows.filter(({ status }) => status !== 'undocumented');
  return {
    tally: tallyFindings(findings),
    findings: findings.slice(0, most).map((finding) => ({
      ...finding,
      mark: marks[finding.severity],
      place: `${finding.path}:${finding.line}`,
      message: truncate(finding.message, 400),
      acknowledged: finding.acknowledged && truncate(finding.acknowledged, 200),
    })),
    moreFindings: Math.max(0, findings.length - most),
    fixable: findings.filter(({ fixable }) => fixable).length,
    canAcknowledge: findings.some(
      ({ rule, acknowledged }) => /^(stale-reference|needs-update)$/.test(rule) && !acknowledged,
    ),
    alignment: documented.slice(0, most).map((row) => ({ ...row, status: statuses[row.status] })),
    moreAlignment: Math.max(0, documented.length - most),
    undocumented: undocumented.map(({ name }) => name),
  };
}

/** The docs part of a report, without a heading; `''` when there is nothing to say. */
export function renderDocsSection(
  { docs }: { docs: DocsReport },
  templates?: TemplateOverrides,
): string {
  if (docs.findings.length + docs.alignment.length === 0) return '';
  return renderTemplate('docs', viewOf(docs, 20), templates);
}

/** The answer to `/sounding docs`: the findings, and the conventions behind them. */
export function renderDocsReply(
  check: DocsReport & { conventions: ConventionSheet[]; skipped?: Skipped[] },
  templates?: TemplateOverrides,
): string {
  const view = {
    ...viewOf(check, 60),
    conventions: check.conventions.slice(0, 6),
    skipped: check.skipped?.slice(0, 20),
  };
  return renderTemplate('docs-reply', view, templates);
}

export function renderConventions(
  conventions: ConventionSheet[],
  templates?: TemplateOverrides,
): string {
  return renderTemplate('docs-conventions', { conventions }, templates);
}
