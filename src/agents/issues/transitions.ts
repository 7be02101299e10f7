import { recentSpend, type SpendRecord } from '../engine/run/spend.js';
import { claim, heartbeat, isHeld, release, setProof, setRuntime } from '../plan/claims.js';
import { changeItem } from '../plan/item.js';
import { entryFor, phaseOf, unitId, withEvent, withPlan, withRecord, withTotals } from './state.js';
import type { Delivery, Entry, Problem, State } from './state.js';

export interface Runner {
  owner: string;
  leaseSeconds: number;
}

export function isOwnedBy(entry: Entry | undefined, owner: string): entry is Entry {
  return (
    entry !== undefined &&
    isHeld(entry) &&
    entry.claim.owner === owner &&
    phaseOf(entry) === 'running'
  );
}

export function withSpend(state: State, records: readonly SpendRecord[], now: Date): State {
  if (records.length === 0) return state;
  const spend = [...recentSpend(state.ledger.spend, now), ...records];
  return { ...state, ledger: { ...state.ledger, spend } };
}

/** Each unit's first worker is paid for here, so that a runner which dies has still spent it. */
export function startWave(state: State, wave: readonly Entry[], runner: Runner, now: Date): State {
  if (wave.length === 0) return state;
  const ids = wave.map(({ id }) => id);
  const waveId = `w${(state.ledger.totals.wave_count ?? 0) + 1}`;
  let next = withPlan(state, (items) =>
    claim(items, { ...runner, ids, executor: 'mesh', waveId, now }),
  );
  for (const { id, issue } of wave) {
    next = withPlan(next, (items) => setRuntime(items, id, { substrate: 'local' }));
    next = withEvent(next, issue.number, 'started', now);
  }
  const spend = ids.map((unit) => ({ at: now.toISOString(), unit, runs: 1 }));
  return withTotals(withSpend(next, spend, now), { wave_count: 1 });
}

export function renewLeases(state: State, owner: string, now: Date): State {
  return state.entries
    .filter((entry) => isOwnedBy(entry, owner))
    .reduce((next, { id }) => withPlan(next, (items) => heartbeat(items, id, now)), state);
}

/** Puts an issue back in the queue. */
export function giveBack(state: State, number: number, now: Date): State {
  const id = unitId(number);
  const next = withPlan(state, (items) =>
    release(
      changeItem(items, id, () => ({ proof: undefined })),
      id,
    ),
  );
  return withEvent(withRecord(next, number, { delivery: undefined }), number, 'stopped', now);
}

export function fail(state: State, number: number, problem: Problem, now: Date): State {
  const id = unitId(number);
  const next = withPlan(state, (items) =>
    release(setProof(items, id, { state: 'fail' }, now), id, problem.code),
  );
  const recorded = withRecord(next, number, { problem, delivery: undefined });
  return withEvent(recorded, number, `failed: ${problem.code}`, now);
}

export function recordProven(state: State, number: number, delivery: Delivery, now: Date): State {
  const id = unitId(number);
  const command = delivery.proofs.map((proof) => proof.command).join('\n');
  const proof = { state: 'pass', command, evidence_ref: delivery.commit } as const;
  const proven = withPlan(state, (items) => setProof(heartbeat(items, id, now), id, proof, now));
  const next = withRecord(proven, number, { delivery });
  return delivery.patch ? withEvent(park(next, number), number, 'patch delivered', now) : next;
}

/** Records what became of a pushed branch: a pull request, or GitHub's refusal to open one. */
export function recordProposal(
  state: State,
  number: number,
  {
    commit,
    pull,
    reported,
    problem,
  }: Pick<Delivery, 'commit' | 'pull' | 'reported'> & { problem?: Problem },
  now: Date,
): State {
  const entry = entryFor(state, number);
  const delivery = entry?.issue.delivery;
  if (entry?.status !== 'in_progress' || delivery?.commit !== commit) return state;
  if (delivery.pull && !reported) return state;
  const fields = { problem, delivery: { ...delivery, pull, reported } };
  const next = withRecord(park(state, number), number, fields);
  return pull && !delivery.pull ? withEvent(next, number, 'pull request opened', now) : next;
}

/** The claim stays, so its scope stays locked, but it no longer depends on a runner being alive. */
function park(state: State, number: number): State {
  return withPlan(state, (items) =>
    changeItem(items, unitId(number), (item) => ({
      claim: item.claim && { ...item.claim, lease_expires_at: undefined },
    })),
  );
}
