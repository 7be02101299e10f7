import { totalSpend } from './spend.js';
import type { UnitEvent, UnitOutcome } from './unit.js';

function occurred(value: unknown): boolean {
  if (typeof value === 'number') return value > 0;
  if (typeof value === 'string') return !['', 'none'].includes(value.trim().toLowerCase());
  if (typeof value === 'object' && value !== null) return Object.keys(value).length > 0;
  return value === true;
}

/** The entries of a ledger that record something that happened. Nested values are left as they are. */
export function occurredEvents(ledger: object): Record<string, unknown> {
  return Object.fromEntries(Object.entries(ledger).filter(([, value]) => occurred(value)));
}

/** What happened to some units, as plain data. Whatever did not occur has no entry. */
export function unitLedger(
  events: readonly UnitEvent[],
  outcomes: readonly UnitOutcome[],
): Record<string, unknown> {
  const spent = totalSpend(events.flatMap((event) => (event.type === 'spend' ? event.spend : [])));
  const retries = events.filter((event) => event.type === 'retry');
  const failures: Record<string, number> = {};
  for (const outcome of outcomes) {
    if (outcome.status === 'failed') failures[outcome.code] = (failures[outcome.code] ?? 0) + 1;
  }
  return occurredEvents({
    spawned: spent.runs,
    completed: outcomes.filter(({ status }) => status === 'accepted').length,
    failed: outcomes.filter(({ status }) => status === 'failed').length,
    stopped: outcomes.filter(({ status }) => status === 'stopped').length,
    failure_codes: failures,
    timed_out: events.filter(({ type }) => type === 'timeout').length,
    retries: retries.length,
    replaced: retries.filter(({ replaced }) => replaced).length,
    tokens: spent.tokens,
    cost_usd: spent.costUsd,
  });
}
