import { aboutContract, addedPaths, finding, type Facts } from '../rule.js';

/** Something that everybody must now supply comes before something that only some may have used. */
export function publicBreak(facts: Facts) {
  const added = addedPaths(facts);
  return facts.contracts
    .filter(({ breaking, surface }) => breaking && surface === 'public')
    .toSorted((a, b) => Number(b.change === 'added') - Number(a.change === 'added'))
    .map((contract) => finding('public-break', 'warning', aboutContract(contract, added)));
}
