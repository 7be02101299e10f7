import { staleUses } from '../breaks.js';
import { finding, type Facts } from '../rule.js';

export function staleUse({ contracts }: Facts) {
  return contracts
    .filter(({ breaking }) => breaking)
    .flatMap((contract) => {
      const key = `${contract.path} ${contract.name}`;
      return staleUses(contract).map(({ path, line, broken }) =>
        finding('stale-use', 'warning', { path, line, key, contract, broken }),
      );
    });
}
