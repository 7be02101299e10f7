import { aboutContract, finding, type Facts } from '../rule.js';

export function majorUpgrade({ contracts }: Facts) {
  return contracts
    .filter(({ bump, development }) => bump === 'major' && !development)
    .map((contract) => finding('major-upgrade', 'info', aboutContract(contract)));
}
