import { unique } from '../../collections.js';
import type { Contract } from '../../impact/contract-schema.js';

const codeKinds: Contract['kind'][] = ['function', 'class', 'type', 'constant'];

export function isExport(contract: Contract): boolean {
  return codeKinds.includes(contract.kind);
}

/** The uses of a broken contract that this change left as they were. */
export function staleUses(contract: Contract): NonNullable<Contract['uses']> {
  return contract.breaking ? (contract.uses ?? []).filter((use) => !use.updated) : [];
}

/** A break that matters to someone: the contract is public, or a use was left behind. */
export function breaksCallers(contract: Contract): boolean {
  return contract.breaking && (contract.surface === 'public' || staleUses(contract).length > 0);
}

/** Something that users of the product can now call or set. */
export function isCapability({ kind, change, surface }: Contract): boolean {
  const isOffered = !['dependency', 'database', 'infrastructure', 'permission'].includes(kind);
  return isOffered && change === 'added' && surface === 'public';
}

export function isNewDependency({ kind, change, development }: Contract): boolean {
  return kind === 'dependency' && change === 'added' && !development;
}

function weight(contract: Contract): number {
  if (contract.destructive || breaksCallers(contract)) return 4;
  if (contract.widens) return 3;
  if (contract.kind === 'dependency') return isNewDependency(contract) ? 2 : 0;
  return contract.surface === 'public' || !isExport(contract) ? 2 : 1;
}

/** Weightiest first, without the internal exports that break nothing. */
export function notableContracts(contracts: readonly Contract[]): Contract[] {
  return contracts
    .filter((contract) => !isExport(contract) || contract.surface === 'public' || contract.breaking)
    .toSorted((a, b) => weight(b) - weight(a));
}

export function contractView(contract: Contract) {
  const stale = staleUses(contract);
  return {
    ...contract,
    breaksCallers: breaksCallers(contract),
    useCount: contract.uses?.length ?? 0,
    staleCount: stale.length,
    staleFiles: unique(stale.map((use) => use.path)),
  };
}

export type ContractView = ReturnType<typeof contractView>;

export function namesOf(items: readonly { name: string }[]): string[] {
  return unique(items.map((item) => item.name));
}
