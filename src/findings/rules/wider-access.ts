import { aboutContract, finding, type Facts } from '../rule.js';

export function widerAccess({ contracts }: Facts) {
  return contracts
    .filter(({ widens }) => widens)
    .map((contract) => finding('wider-access', 'warning', aboutContract(contract)));
}
