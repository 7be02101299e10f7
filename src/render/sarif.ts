import type { Skipped } from '../change/change.js';
import { unique } from '../collections.js';
import { packageVersion } from '../system/package-files.js';
import type { ReportFinding } from '../report/schema.js';

/** A finding of a report or of the docs gate. */
type Finding = Omit<ReportFinding, 'id'> & {
  id?: string;
  suggestion?: string;
  acknowledged?: string;
};

const levels = { error: 'error', warning: 'warning', info: 'note' } as const;

/** A SARIF 2.1.0 log, as GitHub code scanning and editors read it. */
export function toSarif(findings: readonly Finding[], skipped: readonly Skipped[]): object {
  const rules = unique(findings.map(({ rule }) => rule)).sort();
  const driver = {
    name: 'Sounding',
    version: packageVersion(),
    rules: rules.map((id) => ({ id })),
  };
  const results = findings.map((finding) => resultOf(finding, rules.indexOf(finding.rule)));
  const toolExecutionNotifications = skipped.map(({ path, reason }) => ({
    level: 'warning',
    message: messageOf(`Not analysed: ${path ? `${path}, ` : ''}${reason}`),
  }));
  const invocations = [{ executionSuccessful: true, toolExecutionNotifications }];
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{ tool: { driver }, results, ...(skipped.length > 0 && { invocations }) }],
  };
}

/** In a SARIF message, square brackets start a link. */
function messageOf(text: string): object {
  return { text: text.replace(/[[\]]/g, '\\$&') };
}

function resultOf(finding: Finding, ruleIndex: number): object {
  // Code scanning wants a line, even for a finding about a whole file.
  const { id, rule, severity, path, line = 1, message, suggestion } = finding;
  const justification = finding.accepted?.reason ?? finding.acknowledged;
  const artifactLocation = { uri: path.split('/').map(encodeURIComponent).join('/') };
  const region = { startLine: line };
  const replacements = [{ deletedRegion: region, insertedContent: { text: suggestion } }];
  return {
    ruleId: rule,
    ruleIndex,
    level: levels[severity],
    message: messageOf(message),
    locations: [{ physicalLocation: { artifactLocation, region } }],
    ...(suggestion !== undefined && {
      fixes: [{ artifactChanges: [{ artifactLocation, replacements }] }],
    }),
    ...(id && { partialFingerprints: { 'sounding/v1': id } }),
    ...(justification && { suppressions: [{ kind: 'external', justification }] }),
  };
}
