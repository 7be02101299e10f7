import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import { claim, isExpired, isHeld, release, setProof, setRuntime } from '../../plan/claims.js';
import { addComment } from '../../plan/edits.js';
import { changeItem, type Item } from '../../plan/item.js';
import { isRunning } from '../../../system/process-tree.js';
import type { UnitOutcome } from './unit.js';

export interface UnitReport {
  id: string;
  wave: number;
  outcome: UnitOutcome;
  /** Where an accepted unit went: one of these two. */
  branch?: string;
  patch?: { path: string; id: string };
  /** Holds the proof's output, or what shows the failure. */
  evidenceFile?: string;
}

/** Names the process, so that a later run on this machine need not wait out a dead one's lease. */
export function newOwner(): string {
  return `sounding@${hostname()}:${process.pid}:${randomBytes(3).toString('hex')}`;
}

/** The lease has run out, or the run that holds it has died. */
export function isAbandoned(item: Item, now: Date): boolean {
  if (!isHeld(item)) return false;
  const [, host, pid] = /^sounding@(.*):(\d+):\w+$/.exec(item.claim.owner ?? '') ?? [];
  return isExpired(item, now) || (host === hostname() && !isRunning(Number(pid)));
}

export interface Lease {
  owner: string;
  leaseSeconds: number;
  now: Date;
}

export function start(items: readonly Item[], id: string, wave: number, lease: Lease): Item[] {
  const claimed = claim(items, { ...lease, ids: [id], executor: 'mesh', waveId: `w${wave}` });
  // Only this run's proof may decide how the item is released.
  return changeItem(claimed, id, (item) =>
    setRuntime({ ...item, proof: undefined, runtime: undefined }, { substrate: 'local' }),
  );
}

/** Writes how a unit ended into its item, and gives up the claim. */
export function settle(item: Item, report: UnitReport, { owner, now }: Lease): Item {
  const { outcome, evidenceFile: evidence_ref } = report;
  if (!isHeld(item) || item.claim.owner !== owner) return item;
  if (outcome.status === 'stopped') return release(item, `stopped: ${outcome.cause}`);

  if (outcome.status === 'accepted') {
    const command = outcome.proofs.map((proof) => proof.command).join(' && ');
    const output_ref = report.branch ?? report.patch?.path;
    const delivered = setRuntime(item, { substrate: 'local', output_ref });
    return release(setProof(delivered, { state: 'pass', command, evidence_ref }, now), 'delivered');
  }

  const { code, reason, command } = outcome;
  const noted = addComment(item, 'sounding', `${code}: ${reason}`, now);
  const judged: Item = command
    ? setProof(noted, { state: 'fail', command, evidence_ref }, now)
    : { ...noted, proof: { state: 'not_run', evidence_ref } };
  const ended = release(judged, code);
  return ended.status === 'pending' ? { ...ended, status: 'blocked' } : ended;
}
