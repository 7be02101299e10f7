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

/** False once somebody has cancelled, released or taken over the item. */
export function isRunBy(owner: string, item: Item | undefined): boolean {
  return item?.status === 'in_progress' && isHeld(item) && item.claim.owner === owner;
}

export interface Lease {
  owner: string;
  leaseSeconds: number;
  now: Date;
}

export function start(items: readonly Item[], id: string, wave: number, lease: Lease): Item[] {
  const claimed = claim(items, { ...lease, ids: [id], executor: 'mesh', waveId: `w${wave}` });
  // Only this run's proof may decide how the item is released.
  const unproven = changeItem(claimed, id, () => ({ proof: undefined, runtime: undefined }));
  return setRuntime(unproven, id, { substrate: 'local' });
}

/** Writes how a unit ended into its item, and gives up the claim. */
export function settle(items: Item[], report: UnitReport, { owner, now }: Lease): Item[] {
  const { id, outcome } = report;
  const item = items.find((candidate) => candidate.id === id);
  if (!item || !isHeld(item) || item.claim.owner !== owner) return items;
  if (outcome.status === 'stopped') return release(items, id, `stopped: ${outcome.cause}`);

  const evidence_ref = report.evidenceFile;
  if (outcome.status === 'accepted') {
    const command = outcome.proofs.map((proof) => proof.command).join(' && ');
    const output_ref = report.branch ?? report.patch?.path;
    const delivered = setRuntime(items, id, { substrate: 'local', output_ref });
    const proven = setProof(delivered, id, { state: 'pass', command, evidence_ref }, now);
    return release(proven, id, 'delivered');
  }

  const text = `${outcome.code}: ${outcome.reason}`;
  const noted = addComment(items, id, { author: 'sounding', text }, now);
  const command = outcome.proof?.command;
  const judged = command
    ? setProof(noted, id, { state: 'fail', command, evidence_ref }, now)
    : changeItem(noted, id, () => ({ proof: { state: 'not_run', evidence_ref } }));
  return changeItem(release(judged, id, outcome.code), id, ({ status }) => ({
    status: status === 'pending' ? 'blocked' : status,
  }));
}
