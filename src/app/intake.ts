import * as z from 'zod';
import { within } from './deadline.js';
import { effectsOf, type Effect, type EventContext } from './events.js';
import type { Parts } from './parts.js';
import { recordDelivery } from './store/deliveries.js';
import { recordRemoval } from './store/removals.js';

interface Delivery {
  id: string;
  name: string;
  payload: object;
}

/**
 * Probot answers 202 after nine seconds whatever becomes of the delivery, and GitHub would then
 * never send it again. A slow database has to count as a failure before that.
 */
const storeDeadlineMs = 5000;

/** Resolves once a verified delivery's effects are on disk. Probot answers with a rejection's `status`. */
export async function receive(delivery: Delivery, intake: Parts & EventContext): Promise<void> {
  const log = intake.log.child({ delivery: delivery.id });
  function count(outcome: string): void {
    intake.metrics.deliveries.inc({ event: delivery.name, outcome });
  }

  let effects: Effect[];
  try {
    effects = effectsOf(delivery.name, delivery.payload, intake);
  } catch (error) {
    if (!(error instanceof z.ZodError)) throw error;
    count('malformed');
    const fields = error.issues.map((issue) => issue.path.join('.')).join(', ');
    throw refusal(422, `This ${delivery.name} payload has no usable ${fields}.`);
  }
  if (effects.length === 0) {
    log.debug(`Nothing to do for ${delivery.name}`);
    return count('ignored');
  }

  try {
    const jobs = await within(storeDeadlineMs, store(delivery.id, effects, intake));
    log.info({ jobs }, jobs ? `Stored ${delivery.name}` : `Already had ${delivery.name}`);
    count(jobs ? 'stored' : 'duplicate');
  } catch (err) {
    count('failed');
    log.error({ err }, `Could not store ${delivery.name}`);
    throw refusal(503, 'The delivery could not be stored.');
  }
}

/** The jobs that will do the work, or `undefined` for a repeated delivery. */
function store(delivery: string, effects: Effect[], { database, queue }: Parts) {
  return database.transaction(async (sql) => {
    if (!(await recordDelivery(sql, delivery))) return undefined;
    const jobs = [];
    for (const effect of effects) {
      if ('removal' in effect) await recordRemoval(sql, effect.removal);
      else jobs.push(await queue.add(sql, { ...effect.job, delivery }, effect.settle));
    }
    return jobs;
  });
}

function refusal(status: number, message: string): Error {
  return Object.assign(new Error(message), { status });
}
