import { groupBy, unique } from '../../collections.js';
import type { Contract } from '../../facts/contract-schema.js';
import { isBreak, staleUses } from '../../report/gate.js';
import { words } from '../../text/phrases.js';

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

export function isNewDependency({ kind, change, development }: Contract): boolean {
  return kind === 'dependency' && change === 'added' && !development;
}

function weight(contract: Contract): number {
  if (contract.destructive) return 6;
  if (staleUses(contract).length > 0) return 5;
  if (isBreak(contract)) return contract.change === 'added' ? 4.5 : 4;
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

/** Contracts of which the very same is said become one entry, under the first. */
export function foldAlike(contracts: readonly Contract[]): ContractView[] {
  const groups = groupBy(contracts, (contract) => {
    const { kind, path, detail, destructive, widens } = contract;
    const standsAlone = staleUses(contract).length > 0 || contract.detail.includes('`');
    return standsAlone
      ? contract
      : [kind, path, detail, isBreak(contract), destructive, widens].join();
  });
  return [...groups.values()].flatMap((alike) =>
    alike.slice(0, 1).map((first) => ({ ...contractView(first), alike, names: namesOf(alike) })),
  );
}

export function namesOf(items: readonly { name: string }[]): string[] {
  return unique(items.map((item) => item.name));
}
