import { unique } from '../collections.js';
import { packageVersion } from '../system/package-files.js';
import type { Finding } from './schema.js';

const levels = { error: 'error', warning: 'warning', info: 'note' } as const;

/** A SARIF 2.1.0 log, as GitHub code scanning and editors read it. */
export function toSarif(findings: readonly Finding[]): object {
  const rules = unique(findings.map(({ rule }) => rule)).sort();
  const driver = {
    name: 'Sounding',
    version: packageVersion(),
    rules: rules.map((id) => ({ id })),
  };
  const results = findings.map((finding) => resultOf(finding, rules.indexOf(finding.rule)));
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{ tool: { driver }, results }],
  };
}

function resultOf(finding: Finding, ruleIndex: number): object {
  const { rule, severity, path, line, message, suggestion, acknowledged } = finding;
  const artifactLocation = { uri: path.split('/').map(encodeURIComponent).join('/') };
  const region = { startLine: line };
  const replacements = [{ deletedRegion: region, insertedContent: { text: suggestion } }];
  return {
    ruleId: rule,
    ruleIndex,
    level: levels[severity],
    // In a SARIF message, square brackets start a link.
    message: { text: message.replace(/[[\]]/g, '\\$&') },
    locations: [{ physicalLocation: { artifactLocation, region } }],
    ...(suggestion !== undefined && {
      fixes: [{ artifactChanges: [{ artifactLocation, replacements }] }],
    }),
    ...(acknowledged && { suppressions: [{ kind: 'external', justification: acknowledged }] }),
  };
}
