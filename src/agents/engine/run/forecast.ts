import { reclaimStale } from '../../plan/claims.js';
import type { Item } from '../../plan/item.js';
import { forecastWaves } from '../waves.js';
import { isAbandoned } from './leases.js';
import { Pacing, type Limits } from './pacing.js';
import type { Records } from './records.js';
import type { Pipeline } from './unit.js';

/** The ids that a run would start, wave by wave, if all succeed and the clamp stays as it is. */
export function forecastPlan(
  items: readonly Item[],
  records: Records,
  limits: Limits,
  pipeline: Pipeline,
): string[][] {
  const now = new Date();
  const { slots } = new Pacing(records, limits, pipeline).room(0);
  const freed = reclaimStale(items, now, (item) => isAbandoned(item, now));
  return forecastWaves(freed, { limit: slots })
    .filter((wave) => wave.length > 0)
    .map((wave) => wave.map(({ id }) => id));
}
