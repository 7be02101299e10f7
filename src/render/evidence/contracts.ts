import { groupBy, unique } from '../../collections.js';
import type { Contract } from '../../facts/contract-schema.js';
import { isBreak, staleUses } from '../../findings/breaks.js';
import { contractsIn, findingsOf, type Finding, type RuleName } from '../../findings/findings.js';
import type { Report } from '../../report/schema.js';
import { words } from '../../text/phrases.js';
import { spansOf } from '../escape.js';

const codeKinds: Contract['kind'][] = ['function', 'class', 'type', 'constant'];

export function isExport(contract: Contract): boolean {
  return codeKinds.includes(contract.kind);
}

/** Whether users of the product call or set it. */
export function isUserFacing({ kind, surface }: Contract): boolean {
  return (
    surface === 'public' &&
    !['dependency', 'database', 'infrastructure', 'permission'].includes(kind)
  );
}

export function isNewCredential({ kind, name, change }: Contract): boolean {
  const isSecret = /\b(secret|password|token|(api|private|access) key)$/.test(
    words(name).join(' '),
  );
  return kind === 'env' && change === 'added' && isSecret;
}

/** Something new that users are offered, as opposed to something that they must now supply. */
export function isCapability(contract: Contract): boolean {
  const isDemand = contract.breaking || isNewCredential(contract);
  return contract.change === 'added' && isUserFacing(contract) && !isDemand;
}

/** Orders the contracts that no finding warns of. */
function interestOf(contract: Contract): number {
  if (staleUses(contract).length > 0) return 3;
  if (contract.kind === 'dependency')
    return contract.change === 'added' && !contract.development ? 2 : 0;
  return contract.surface === 'public' || !isExport(contract) ? 2 : 1;
}

/** Those that findings warn of, as ranked; then the others, less internal exports that break nothing. */
export function notableContracts(report: Report): Contract[] {
  const warned = contractsIn(findingsOf(report).filter(({ severity }) => severity !== 'info'));
  const others = report.contracts
    .filter((contract) => !isExport(contract) || contract.surface === 'public' || contract.breaking)
    .toSorted((a, b) => interestOf(b) - interestOf(a));
  return unique([...warned, ...others]);
}

export function contractView(contract: Contract) {
  const stale = contract.breaking ? staleUses(contract) : [];
  return {
    ...contract,
    /** Itself, and those folded into it by `foldAlike`. */
    alike: [contract],
    names: [contract.name],
    breaksCallers: isBreak(contract),
    useCount: contract.uses?.length ?? 0,
    staleCount: stale.length,
    staleFiles: unique(stale.map((use) => use.path)),
  };
}

export type ContractView = ReturnType<typeof contractView>;

/** Contracts of which the very same is said become one entry, under the first, unless it quotes code. */
export function foldAlike(contracts: readonly Contract[]): ContractView[] {
  const groups = groupBy(contracts, (contract) => {
    const { kind, path, detail, destructive, widens } = contract;
    const standsAlone = staleUses(contract).length > 0 || spansOf(detail).some(({ code }) => code);
    return standsAlone
      ? contract
      : [kind, path, detail, isBreak(contract), destructive, widens].join();
  });
  return [...groups.values()].flatMap((alike) =>
    alike[0] ? { ...contractView(alike[0]), alike, names: namesOf(alike) } : [],
  );
}

/** Each contract once, under its gravest finding among `kinds`, which renames rules for a template. */
export function foldFindings<Kind>(
  findings: readonly Finding[],
  kinds: Partial<Record<RuleName, Kind>>,
) {
  const gravest = new Map<Contract, [Finding, Kind]>();
  for (const finding of findings) {
    const kind = kinds[finding.rule];
    if (kind && 'contract' in finding && !gravest.has(finding.contract))
      gravest.set(finding.contract, [finding, kind]);
  }
  const views = new Map(foldAlike([...gravest.keys()]).map((view) => [view.alike[0], view]));
  return new Map(
    [...gravest].flatMap(([subject, [finding, kind]]) => {
      const contract = views.get(subject);
      return contract ? [[finding, { kind, contract }] as const] : [];
    }),
  );
}

export function namesOf(items: readonly { name: string }[]): string[] {
  return unique(items.map((item) => item.name));
}
