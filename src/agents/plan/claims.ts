import { unique } from '../../collections.js';
import { InputError } from '../../errors.js';
import { list } from '../../text/phrases.js';
import {
  defaultLeaseSeconds,
  findItem,
  isTerminal,
  itemsById,
  openDependencies,
  timestamp,
  type Claim,
  type Executor,
  type Item,
  type Proof,
  type ProofState,
  type Runtime,
  type Status,
} from './item.js';
import { lockRoots, LockTable, rootsOf } from './lock-roots.js';

export interface ClaimRequest {
  ids: readonly string[];
  executor: Executor;
  owner: string;
  now: Date;
  waveId?: string;
  leaseSeconds?: number;
}

export function isHeld(item: Item): item is Item & { claim: Claim } {
  return item.claim?.state === 'held';
}

/** False once somebody has cancelled, released or taken over the item. */
export function isRunBy(owner: string, item: Item | undefined): boolean {
  return item?.status === 'in_progress' && isHeld(item) && item.claim.owner === owner;
}

export function isExpired(item: Item, now: Date): boolean {
  return isHeld(item) && Date.parse(item.claim.lease_expires_at ?? '') <= now.getTime();
}

/** Claims all of `ids` or none. An expired claim keeps its roots until it is reclaimed. */
export function claim(items: readonly Item[], request: ClaimRequest): Item[] {
  const byId = itemsById(items);
  const ids = unique(request.ids);
  const locks = locksOf(items.filter((item) => isHeld(item) && !ids.includes(item.id)));

  for (const id of ids) {
    const item = byId.get(id) ?? findItem(items, id);
    const obstacle = claimObstacle(item, byId, locks, request.now);
    if (obstacle) throw new InputError(`Cannot claim "${id}": ${obstacle}`);
    locks.hold(id, lockRoots(item.scope));
    byId.set(id, claimed(item, request));
  }
  return [...byId.values()];
}

function claimObstacle(
  item: Item,
  byId: ReadonlyMap<string, Item>,
  locks: LockTable,
  now: Date,
): string | undefined {
  if (isTerminal(item.status) || item.status === 'blocked') {
    return `it is ${item.status}. Set its status to pending first.`;
  }
  const open = openDependencies(item, byId);
  if (open.length > 0) return `it waits for ${list(open, 5)}.`;
  if (isHeld(item) && !isExpired(item, now)) {
    const { owner = 'somebody', lease_expires_at: until = 'it is released' } = item.claim;
    return `${owner} holds it until ${until}.`;
  }
  const roots = lockRoots(item.scope);
  const holder = byId.get(locks.holderOf(roots) ?? '');
  if (!holder) return undefined;
  const fix = isExpired(holder, now)
    ? 'That lease has expired: run `sounding st reclaim-stale`.'
    : 'Claim them one after the other, or give them separate scopes.';
  const theirs = rootsOf(holder).join(', ');
  return `its lock roots (${roots.join(', ')}) overlap those of "${holder.id}" (${theirs}). ${fix}`;
}

function claimed(item: Item, request: ClaimRequest): Item {
  const seconds = request.leaseSeconds ?? defaultLeaseSeconds;
  const attempts = (item.claim?.attempts ?? 0) + 1;
  return {
    ...item,
    in_plan: true,
    claim: {
      ...item.claim,
      state: 'held',
      owner: request.owner,
      executor: request.executor,
      wave_id: request.waveId || item.source?.wave_id || 'manual',
      lock_roots: lockRoots(item.scope),
      claimed_at: timestamp(request.now),
      ...lease(seconds, request.now),
      attempts,
    },
    // An earlier attempt's proof must not decide how this one is released.
    proof: item.proof && attempts > 1 ? { ...item.proof, state: 'not_run' } : item.proof,
  };
}

function lease(seconds: number, now: Date) {
  return {
    lease_seconds: seconds,
    lease_expires_at: timestamp(new Date(now.getTime() + seconds * 1000)),
    heartbeat_at: timestamp(now),
  };
}

function heldClaim(item: Item): Claim {
  if (isHeld(item)) return item.claim;
  throw new InputError(`"${item.id}" has no held claim. Run \`sounding st claim\` first.`);
}

export function heartbeat(item: Item, now: Date): Item {
  const held = heldClaim(item);
  return { ...item, claim: { ...held, ...lease(held.lease_seconds || defaultLeaseSeconds, now) } };
}

/** Records where the work runs, which is the moment a pending item starts. */
export function setRuntime(item: Item, runtime: Runtime): Item {
  heldClaim(item);
  const given = Object.entries(runtime).filter(([, value]) => value !== undefined);
  return {
    ...item,
    status: item.status === 'pending' ? 'in_progress' : item.status,
    runtime: {
      ...item.runtime,
      last_event: 'runtime_attached',
      ...(Object.fromEntries(given) as Runtime),
    },
  };
}

export function setProof(item: Item, given: Proof, now: Date): Item {
  const proof = { ...item.proof, evidence_ref: undefined, ...given, last_run_at: timestamp(now) };
  return { ...item, proof };
}

const statusAfterProof: Record<ProofState, Status> = {
  pass: 'completed',
  fail: 'blocked',
  not_run: 'pending',
};

/** Ends a claim. An item in progress takes the status that its proof has earned. */
export function release(item: Item, reason?: string): Item {
  const held = item.claim?.state === 'stale' ? item.claim : heldClaim(item);
  const earned = statusAfterProof[item.proof?.state ?? 'not_run'];
  const status = item.status === 'in_progress' ? earned : item.status;
  return {
    ...item,
    status,
    in_plan: item.in_plan && !isTerminal(status),
    claim: released(held),
    runtime: reason ? { substrate: 'local', ...item.runtime, last_event: reason } : item.runtime,
  };
}

export function released(held: Claim): Claim {
  return { ...held, state: 'released', lease_expires_at: undefined };
}

/** Frees a claim whose holder has gone. */
export function reclaim(item: Item): Item {
  const { owner, executor, lease_expires_at, ...kept } = heldClaim(item);
  return {
    ...item,
    status: item.status === 'in_progress' ? 'pending' : item.status,
    claim: { ...kept, state: 'stale' },
    runtime: undefined,
  };
}

/** The lock roots of those who hold `items`. */
export function locksOf(items: readonly Item[]): LockTable {
  const locks = new LockTable();
  for (const item of items) locks.hold(item.id, rootsOf(item));
  return locks;
}
