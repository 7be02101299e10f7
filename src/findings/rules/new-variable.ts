import { aboutContract, finding, type Facts } from '../rule.js';

/** A required one is a break instead. */
export function newVariable({ contracts }: Facts) {
  return contracts
    .filter(({ kind, change, breaking }) => kind === 'env' && change === 'added' && !breaking)
    .map((contract) => finding('new-variable', 'info', aboutContract(contract)));
}
