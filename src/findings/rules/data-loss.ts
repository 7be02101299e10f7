import { aboutContract, addedPaths, finding, type Facts } from '../rule.js';

export function dataLoss(facts: Facts) {
  const added = addedPaths(facts);
  return facts.contracts
    .filter(({ destructive }) => destructive)
    .map((contract) => finding('data-loss', 'warning', aboutContract(contract, added)));
}
