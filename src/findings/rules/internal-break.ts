import { aboutContract, finding, type Facts } from '../rule.js';

/** A break whose uses cannot be listed, as of an interface that is implemented without being named. */
export function internalBreak({ contracts }: Facts) {
  return contracts
    .filter(({ breaking, surface, uses }) => breaking && surface === 'internal' && !uses)
    .map((contract) => finding('internal-break', 'warning', aboutContract(contract)));
}
