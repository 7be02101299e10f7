import type { Finding as DocsFinding } from '../../docs-gate/schema.js';
import type { Edge } from '../../facts/architecture/schema.js';
import { firstOfEach, groupBy } from '../../collections.js';
import { findingsOf, type Finding } from '../../findings/findings.js';
import type { Report } from '../../report/schema.js';
import { foldFindings, type ContractView } from './contracts.js';

const contractConcerns = {
  'data-loss': 'data-loss',
  'stale-use': 'stale-uses',
  'wider-access': 'widens',
  'public-break': 'breaking',
  'internal-break': 'breaking',
} as const;

/** A finding as the documents tell it: those that would read alike are one. */
export type Concern =
  | { kind: 'secret'; secret: Report['secrets'][number] }
  | { kind: 'broken-import'; edge: Edge; importers: string[] }
  | { kind: (typeof contractConcerns)[keyof typeof contractConcerns]; contract: ContractView }
  | { kind: 'cycle'; files: string[] }
  | { kind: 'docs'; finding: DocsFinding };

function topicOf(finding: Finding): unknown {
  if (finding.rule === 'broken-import') return finding.edge.to;
  return finding.rule === 'docs' ? `${finding.path} ${finding.fault.message}` : finding;
}

export function concernsOf(report: Report): Concern[] {
  const findings = findingsOf(report);
  const edgesTo = groupBy(report.architecture.brokenImports, ({ to }) => to);
  const folded = foldFindings(findings, contractConcerns);
  return firstOfEach(findings, topicOf).flatMap((finding): Concern | [] => {
    switch (finding.rule) {
      case 'secret':
        return { kind: 'secret', secret: finding.secret };
      case 'broken-import': {
        const { edge } = finding;
        return {
          kind: 'broken-import',
          edge,
          importers: edgesTo.get(edge.to)?.map(({ from }) => from) ?? [],
        };
      }
      case 'import-cycle':
        return { kind: 'cycle', files: finding.files };
      case 'docs':
        return finding.severity === 'error' ? { kind: 'docs', finding: finding.fault } : [];
      default:
        return folded.get(finding) ?? [];
    }
  });
}

/** Whether something stops working, as opposed to becoming riskier or out of date. */
export function isBreakage({ kind }: Concern): boolean {
  return ['broken-import', 'data-loss', 'stale-uses', 'breaking'].includes(kind);
}
