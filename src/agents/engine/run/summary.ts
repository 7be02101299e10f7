import { escapeLine } from '../../../render/escape.js';
import { isHeld } from '../../plan/claims.js';
import { isTerminal, itemsById, openDependencies, type Item } from '../../plan/item.js';
import { rootsOf } from '../../plan/lock-roots.js';
import { list } from '../../../text/phrases.js';
import { activeLocks } from '../waves.js';
import type { UnitReport } from './leases.js';
import { occurredEvents, unitLedger } from './ledger.js';
import type { PlanResult } from './run-plan.js';

export type RunSummary = ReturnType<typeof summarize>;

function unitSummary({ id, wave, outcome, branch, patch, evidenceFile }: UnitReport) {
  const shared = { id, wave, status: outcome.status, attempts: outcome.attempts };
  if (outcome.status === 'stopped') return { ...shared, cause: outcome.cause };
  if (outcome.status === 'failed') {
    const { code, reason, evidence } = outcome;
    return { ...shared, failure_code: code, reason, evidence, evidence_ref: evidenceFile };
  }
  const { base, commit } = outcome;
  const files = outcome.files.map(({ path, oldPath, added, deleted }) => ({
    path,
    oldPath,
    added,
    deleted,
  }));
  const delivery = { branch, patch: patch?.path, patch_id: patch?.id };
  return { ...shared, base, commit, ...delivery, files, evidence_ref: evidenceFile };
}

/** Open items that the run did not get to. */
function waitingItems({ items, reports, usedUp }: PlanResult) {
  const byId = itemsById(items);
  const locks = activeLocks(items);
  const reported = new Set(reports.map(({ id }) => id));

  function reasonFor(item: Item): string {
    if (item.status === 'blocked') return 'blocked; set its status to pending to try again';
    if (isHeld(item)) return `claimed by ${item.claim.owner ?? 'somebody'}`;
    if (item.status === 'in_progress') return 'in progress by hand';
    if (!item.in_plan) return 'in the backlog; `sounding st select` adds it to the plan';
    const open = openDependencies(item, byId);
    if (open.length > 0) return `waits for ${list(open, 5)}`;
    const holder = locks.holderOf(rootsOf(item));
    if (holder !== undefined) return `its scope is locked by ${holder}`;
    return usedUp ? 'the allowance is used up' : 'the run was stopped';
  }

  return items
    .filter((item) => !isTerminal(item.status) && !reported.has(item.id))
    .map((item) => ({ id: item.id, reason: escapeLine(reasonFor(item)) }));
}

export function summarize(result: PlanResult, base: string) {
  const { reports, events, waves, reclaimed, clamp } = result;
  const outcomes = reports.map(({ outcome }) => outcome);
  const stoppedShort = outcomes.some(
    (end) => end.status === 'stopped' && end.cause === 'allowance',
  );
  return {
    command: 'run',
    base,
    waves,
    units: reports.toSorted((a, b) => a.wave - b.wave).map(unitSummary),
    waiting: waitingItems(result),
    allowance_used_up: result.usedUp || stoppedShort,
    ledger: occurredEvents({
      wave_count: waves.length,
      ...unitLedger(events, outcomes),
      reclaimed: reclaimed.length,
      budget: clamp && {
        remaining_strict: Math.round(clamp.remainingStrict),
        mode: clamp.mode,
        max_active_units: clamp.maxActiveUnits,
      },
    }),
  };
}
