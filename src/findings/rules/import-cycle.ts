import { finding, type Facts } from '../rule.js';

export function importCycle({ architecture }: Facts) {
  return architecture.newCycles.map((files) => {
    // Whichever file the cycle is told from, it is the same cycle.
    const [path = '', ...others] = files.toSorted();
    return finding('import-cycle', 'warning', { path, key: others.join(), files });
  });
}
