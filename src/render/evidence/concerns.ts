import { groupBy } from '../../collections.js';
import type { Finding } from '../../docs-gate/schema.js';
import type { Edge } from '../../facts/architecture/schema.js';
import type { Contract } from '../../facts/contract-schema.js';
import { isBreak, staleUses } from '../../report/gate.js';
import type { Report } from '../../report/schema.js';
import { foldAlike, notableContracts, type ContractView } from './contracts.js';

type ContractConcern = 'data-loss' | 'stale-uses' | 'breaking' | 'widens';

/** Something that should change how a reviewer reads the change. */
export type Concern =
  | { kind: 'secret'; secret: Report['secrets'][number] }
  | { kind: 'broken-import'; edge: Edge; importers: string[] }
  | { kind: ContractConcern; contract: ContractView }
  | { kind: 'cycle'; files: string[] }
  | { kind: 'docs'; finding: Finding };

const gravestFirst: Concern['kind'][] = [
  'secret',
  'broken-import',
  'data-loss',
  'stale-uses',
  'widens',
  'breaking',
  'cycle',
  'docs',
];

export function concernsOf({ secrets, architecture, contracts, docs }: Report): Concern[] {
  const brokenImports = groupBy(architecture.brokenImports, (edge) => edge.to).values();
  const docsErrors = docs.findings.filter((finding) => finding.severity === 'error');
  const concerns: Concern[] = [
    ...secrets.map((secret) => ({ kind: 'secret' as const, secret })),
    ...[...brokenImports].flatMap((edges) =>
      edges.slice(0, 1).map((edge) => ({
        kind: 'broken-import' as const,
        edge,
        importers: edges.map(({ from }) => from),
      })),
    ),
    ...foldAlike(notableContracts(contracts)).flatMap((contract) => {
      const kind = concernWith(contract);
      return kind ? [{ kind, contract }] : [];
    }),
    ...architecture.newCycles.map((files) => ({ kind: 'cycle' as const, files })),
    ...[...groupBy(docsErrors, ({ path, message }) => path + message).values()]
      .flatMap((repeated) => repeated.slice(0, 1))
      .map((finding) => ({ kind: 'docs' as const, finding })),
  ];
  return concerns.sort((a, b) => gravestFirst.indexOf(a.kind) - gravestFirst.indexOf(b.kind));
}

function concernWith(contract: Contract): ContractConcern | undefined {
  if (contract.destructive) return 'data-loss';
  if (contract.breaking && staleUses(contract).length > 0) return 'stale-uses';
  if (contract.widens) return 'widens';
  return isBreak(contract) ? 'breaking' : undefined;
}

/** Whether something stops working, as opposed to becoming riskier or out of date. */
export function isBreakage({ kind }: Concern): boolean {
  return ['broken-import', 'data-loss', 'stale-uses', 'breaking'].includes(kind);
}
