import { finding, type Facts } from '../rule.js';

export function missingCompanion({ likelihood }: Facts) {
  return likelihood.missingCompanions.map((companion) =>
    finding('missing-companion', 'info', { path: companion.with, key: companion.path, companion }),
  );
}
