import { recentSpend, type SpendRecord } from '../engine/run/spend.js';
import { claim, heartbeat, isRunBy, release, setProof, setRuntime } from '../plan/claims.js';
import type { ClaimRequest } from '../plan/claims.js';
import type { Item } from '../plan/item.js';
import { entryFor, phaseOf, withEntry, withEvent, withTotals } from './state.js';
import type { Delivery, Entry, Problem, State } from './state.js';

type Runner = Pick<ClaimRequest, 'owner' | 'leaseSeconds'>;

export function isOwnedBy(entry: Entry | undefined, owner: string): entry is Entry {
  return entry !== undefined && isRunBy(owner, entry) && phaseOf(entry) === 'running';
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
  const entries = claim(state.entries, {
    ...runner,
    ids,
    executor: 'mesh',
    waveId,
    now,
  }) as Entry[];
  let next = { ...state, entries };
  for (const { issue } of wave) {
    next = withEntry(next, issue.number, (item) => setRuntime(item, { substrate: 'local' }));
    next = withEvent(next, issue.number, 'started', now);
  }
  const spend = ids.map((unit) => ({ at: now.toISOString(), unit, runs: 1 }));
  return withTotals(withSpend(next, spend, now), { wave_count: 1 });
}

export function renewLeases(state: State, owner: string, now: Date): State {
  const entries = state.entries.map((entry) =>
    isOwnedBy(entry, owner) ? { ...entry, ...heartbeat(entry, now) } : entry,
  );
  return { ...state, entries };
}

/** Puts an issue back in the queue. */
export function giveBack(state: State, number: number, now: Date): State {
  const next = withEntry(state, number, (item) => release({ ...item, proof: undefined }), {
    delivery: undefined,
  });
  return withEvent(next, number, 'stopped', now);
}

export function fail(state: State, number: number, problem: Problem, now: Date): State {
  function failed(item: Item): Item {
    return release(setProof(item, { state: 'fail' }, now), problem.code);
  }
  const next = withEntry(state, number, failed, { problem, delivery: undefined });
  return withEvent(next, number, `failed: ${problem.code}`, now);
}

export function recordProven(state: State, number: number, delivery: Delivery, now: Date): State {
  const command = delivery.proofs.map((proof) => proof.command).join('\n');
  const proof = { state: 'pass', command, evidence_ref: delivery.commit } as const;
  const next = withEntry(state, number, (item) => setProof(heartbeat(item, now), proof, now), {
    delivery,
  });
  if (!delivery.patch) return next;
  return withEvent(withEntry(next, number, parked), number, 'patch delivered', now);
}

/** What became of a pushed branch: a pull request, or GitHub's refusal to open one. */
export type Proposed = Pick<Delivery, 'commit' | 'pull' | 'reported'> & { problem?: Problem };

export function recordProposal(state: State, number: number, result: Proposed, now: Date): State {
  const { commit, pull, reported, problem } = result;
  const entry = entryFor(state, number);
  const delivery = entry?.issue.delivery;
  if (entry?.status !== 'in_progress' || delivery?.commit !== commit) return state;
  if (delivery.pull && !reported) return state;
  const fields = { problem, delivery: { ...delivery, pull, reported } };
  const next = withEntry(state, number, parked, fields);
  return pull && !delivery.pull ? withEvent(next, number, 'pull request opened', now) : next;
}

/** The claim stays, so its scope stays locked, but it no longer depends on a runner being alive. */
function parked(item: Item): Item {
  return { ...item, claim: item.claim && { ...item.claim, lease_expires_at: undefined } };
}
