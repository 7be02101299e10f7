import { createHash } from 'node:crypto';
import type { Score } from '../facts/risk/schema.js';
import { findingsOf, type Finding } from '../findings/findings.js';
import { levelOf } from '../findings/level.js';
import { describeFinding } from '../wording/findings.js';
import type { FullReport, Report, ReportFinding } from './schema.js';

/** The findings as the JSON gives them. An id rests on no line number, so it lasts across pushes. */
export function recordFindings(findings: readonly Finding[]): ReportFinding[] {
  const seen = new Map<string, number>();
  return findings.map((finding) => {
    const { severity, path, line, key, level, accepted } = finding;
    const rule = finding.rule === 'docs' ? finding.fault.rule : finding.rule;
    // One that sets the level is about the whole change, whichever file comes first.
    const identity = JSON.stringify([rule, level ? '' : path, key]);
    const earlier = seen.get(identity) ?? 0;
    seen.set(identity, earlier + 1);
    const id = createHash('sha256').update(`${identity} ${earlier}`).digest('hex').slice(0, 12);
    return { id, rule, severity, path, line, message: describeFinding(finding), level, accepted };
  });
}

export type Draft = Omit<Report, 'risk'> & { risk: Score };

/** Runs the rules on a report's facts, and gives it their findings and the level that follows. */
export function withFindings(report: Draft): FullReport {
  const findings = findingsOf(report);
  const risk = { ...report.risk, level: levelOf(report.risk, findings) };
  return { ...report, risk, findings: recordFindings(findings) };
}
