import { groupBy } from '../../collections.js';
import type { DeliveryAttempt } from '../../github/app-api.js';
import { isRateLimited, isTransient } from '../../github/errors.js';
import { count } from '../../text/phrases.js';
import { handlersOf } from '../events.js';
import type { Parts } from '../parts.js';
import { unknownDeliveries } from '../store/deliveries.js';
import { startChore } from './chore.js';

/** As long as any GitHub keeps deliveries. */
const keptMs = 7 * 24 * 3600_000;
/** GitHub lists a delivery some time after it made it, and its clock is not ours. */
const overlapMs = 15 * 60_000;

/** GitHub never repeats a failed delivery unasked. */
export function startRedelivery(parts: Parts): Promise<void> {
  let since = Date.now() - keptMs;
  async function run(): Promise<void> {
    const began = Date.now();
    await redeliverMissed(parts, new Date(since));
    since = began - overlapMs;
  }
  return startChore(parts, { name: 'redelivery', cron: '*/10 * * * *', atStart: true, run });
}

async function redeliverMissed({ database, api, log }: Parts, since: Date): Promise<void> {
  const made = await api.deliveries(since);
  const handled = made.filter(({ event, action }) => handlersOf(event, action).length > 0);
  const failed = [...groupBy(handled, (attempt) => attempt.guid).values()]
    .filter((attempts) => attempts.every(isWorthRepeating))
    .flatMap((attempts) => attempts.slice(0, 1))
    .reverse();
  // A delivery that was stored counts as failed on GitHub if our answer got lost.
  const missed = await unknownDeliveries(database.sql, failed);

  let unasked = 0;
  for (const { id, guid } of missed) {
    await api.redeliver(id).catch((err: unknown) => {
      if (isRateLimited(err)) throw err;
      if (isTransient(err)) unasked += 1;
      log.warn({ err, delivery: guid }, 'GitHub did not repeat a delivery');
    });
  }
  if (missed.length > 0) log.info(`Asked GitHub to repeat ${deliveries(missed.length)}`);
  if (unasked > 0) throw new Error(`GitHub failed to repeat ${deliveries(unasked)}.`);
}

function deliveries(amount: number): string {
  return count(amount, 'delivery', 'deliveries');
}

/** Intake answers 422 to a payload that it will never be able to use. */
function isWorthRepeating({ status_code: status }: DeliveryAttempt): boolean {
  return (status < 200 || status >= 300) && status !== 422;
}
