import { aboutContract, finding, type Facts } from '../rule.js';

export function dataLoss({ contracts }: Facts) {
  return contracts
    .filter(({ destructive }) => destructive)
    .map((contract) => finding('data-loss', 'warning', aboutContract(contract)));
}
