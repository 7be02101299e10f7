import type { Contract } from '../facts/contract-schema.js';

/** The uses that this change did not edit, and that are not known to be unaffected. */
export function staleUses({ uses = [] }: Contract): NonNullable<Contract['uses']> {
  return uses.filter(
    ({ updated, unaffected, broken }) => broken === true || (!updated && !unaffected),
  );
}

/** An internal signature breaks nobody once this change has updated all its uses. */
export function isBreak(contract: Contract): boolean {
  const { breaking, surface, uses } = contract;
  return breaking && (surface === 'public' || !uses || staleUses(contract).length > 0);
}
