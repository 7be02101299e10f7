import { aboutContract, finding, type Facts } from '../rule.js';

export function newDependency({ contracts }: Facts) {
  return contracts
    .filter((it) => it.kind === 'dependency' && it.change === 'added' && !it.development)
    .map((contract) => finding('new-dependency', 'info', aboutContract(contract)));
}
