import { unique } from '../../collections.js';
import { isExpired, reclaim, released } from '../plan/claims.js';
import { findCycles } from '../plan/dependency-order.js';
import { newItem, type Status } from '../plan/item.js';
import { textHash } from './authority.js';
import { titleOf } from './brief.js';
import { isFinished, phaseOf, unitId, withEvent } from './state.js';
import type { Entry, IssueRecord, Problem, State } from './state.js';
import { referenceTo, type Dependency, type Sighting } from './survey.js';

export interface Facts {
  sightings: readonly Sighting[];
  /** Sounding's branches on the remote. */
  branches: ReadonlyMap<string, string>;
  now: Date;
}

const mostLapses = 3;
const keptFinished = 200;

/** The state that follows from what GitHub says now. Applying it twice changes nothing more. */
export function reconcile(state: State, facts: Facts): State {
  const before = new Map(state.entries.map((entry) => [entry.issue.number, entry]));
  const after = new Map(before);
  for (const sighting of facts.sightings) {
    const entry = before.get(sighting.number);
    if (entry?.status === 'in_progress')
      after.set(sighting.number, followUp(entry, sighting, facts));
  }
  const merged = new Set(
    [...after.values()].filter(({ issue }) => issue.merged).map(({ issue }) => `#${issue.number}`),
  );
  for (const sighting of facts.sightings) {
    const judged = judge(after.get(sighting.number), sighting, merged);
    if (judged) after.set(sighting.number, judged);
  }

  const forgotten = new Set([...after.values()].filter(isFinished).slice(0, -keptFinished));
  const entries = linked([...after.values()].filter((entry) => !forgotten.has(entry)));
  let next = { ...state, entries };
  for (const entry of entries) {
    const event = eventOf(before.get(entry.issue.number), entry);
    if (event) next = withEvent(next, entry.issue.number, event, facts.now);
  }
  return next;
}

function moved(entry: Entry, status: Status, fields: Partial<IssueRecord> = {}): Entry {
  const claim = entry.claim?.state === 'held' ? released(entry.claim) : entry.claim;
  return { ...entry, status, claim, deps: [], issue: { ...entry.issue, waitsFor: [], ...fields } };
}

function ended(entry: Entry, { issue }: Sighting): Entry {
  const status = issue?.state === 'done' ? 'completed' : 'canceled';
  return moved(entry, status, { problem: undefined, delivery: undefined, remarks: [] });
}

function failed(entry: Entry, problem: Problem): Entry {
  return moved(entry, 'blocked', { problem, delivery: undefined });
}

/** An issue that a runner has, or whose change has been delivered. */
function followUp(entry: Entry, sighting: Sighting, { branches, now }: Facts): Entry {
  const { delivery, problem, lapses = 0 } = entry.issue;
  const { wanted, grant = entry.issue.grant } = sighting;
  if (delivery?.pull) {
    // A label applied while the pull request was open must not start the issue again later.
    const issue = { ...entry.issue, grant, withdrawn: wanted ? undefined : true };
    if (sighting.pull === 'open') return { ...entry, issue };
    if (sighting.pull === 'merged') {
      const kept = { ...delivery, proofs: [], notes: undefined };
      return moved(entry, 'completed', { grant, merged: true, delivery: kept });
    }
    const reason = 'Its pull request was closed without being merged:';
    return failed(entry, { code: 'delivery_blocked', reason, references: [`#${delivery.pull}`] });
  }
  if (!wanted) return ended(entry, sighting);
  if (delivery?.patch || branches.has(delivery?.branch ?? '')) {
    return { ...entry, issue: { ...entry.issue, grant } };
  }
  if (problem) {
    const reason = 'Its branch was deleted before a pull request could be opened.';
    return failed(entry, { code: 'delivery_blocked', reason });
  }
  if (!isExpired(entry, now)) return entry;
  if (lapses + 1 >= mostLapses) {
    const reason = `The runner stopped responding ${mostLapses} times. Check its time and memory limits.`;
    return failed(entry, { code: 'timeout_retry_exhausted', reason });
  }
  const issue = { ...entry.issue, lapses: lapses + 1, delivery: undefined };
  return { ...reclaim(entry), issue };
}

/** An issue that nobody is working on. */
function judge(
  entry: Entry | undefined,
  sighting: Sighting,
  merged: ReadonlySet<string>,
): Entry | undefined {
  const { issue, grant, brief, number } = sighting;
  if (entry?.status === 'in_progress') return entry;
  if (!issue || !sighting.wanted)
    return entry && !isFinished(entry) ? ended(entry, sighting) : entry;
  const sameGrant = entry !== undefined && entry.issue.grant?.id === grant?.id;
  if (sameGrant && grant && (isFinished(entry) || entry.issue.problem?.code)) return entry;

  const open = sighting.dependencies.filter(
    ({ reference, state }) => state !== 'done' && !merged.has(reference),
  );
  const children = sighting.subIssues.filter(({ state }) => state === 'open').map(referenceTo);
  const isParent = sighting.subIssues.length > 0;
  const problem = problemOf(sighting, open);
  const runnable = isParent ? 'deferred' : 'pending';
  const item = newItem({
    id: unitId(number),
    step: titleOf(issue),
    status: problem ? 'blocked' : runnable,
    priority: brief?.priority,
    scope: isParent ? [] : brief?.scope,
    validation: isParent ? [] : brief?.proof,
    source: { kind: 'issue', locator: `#${number}` },
    claim: sameGrant ? entry.claim : undefined,
  });
  const record: IssueRecord = {
    number,
    grant,
    parent: sighting.parent,
    textHash: brief && textHash(issue),
    waitsFor: unique([
      ...children.filter((child) => !merged.has(child)),
      ...open.map(({ reference }) => reference),
    ]),
    remarks: isParent ? [] : (brief?.remarks ?? []),
    problem,
    lapses: sameGrant ? entry.issue.lapses : undefined,
  };
  return { ...item, issue: record };
}

function problemOf(sighting: Sighting, open: readonly Dependency[]): Problem | undefined {
  const { objection, brief, subIssues } = sighting;
  if (objection) return { reason: objection };
  if (subIssues.length === 0 && brief?.gaps.length) return { reason: brief.gaps.join(' ') };
  const dead = open.filter(({ state }) => state !== 'open');
  if (dead.length === 0) return undefined;
  return {
    reason:
      'It depends on something that cannot be found, or was closed without being done. Reopen that, or remove the dependency:',
    references: unique(dead.map(({ reference }) => reference)),
  };
}

/** Blocks the members of each cycle, and gives the other waiting entries their `deps`. */
function linked(entries: readonly Entry[]): Entry[] {
  const unfinished = new Map(
    entries.filter((entry) => !isFinished(entry)).map((entry) => [`#${entry.issue.number}`, entry]),
  );
  const nodes = [...unfinished].map(([id, { issue }]) => ({
    id,
    deps: issue.waitsFor.map((reference) => ({ id: reference })),
  }));
  const cycles = new Map(findCycles(nodes).flatMap((cycle) => cycle.map((id) => [id, cycle])));
  return entries.map((entry) => {
    const references = cycles.get(`#${entry.issue.number}`);
    if (references && !entry.issue.problem) {
      const reason = 'Its dependencies form a cycle. Remove one of the dependencies among:';
      return {
        ...entry,
        status: 'blocked',
        issue: { ...entry.issue, problem: { reason, references } },
      };
    }
    if (entry.status !== 'pending') return entry;
    const needed = entry.issue.waitsFor.flatMap((reference) => unfinished.get(reference) ?? []);
    return { ...entry, deps: needed.map(({ id }) => ({ id, type: 'blocks' })) };
  });
}

function eventOf(before: Entry | undefined, after: Entry): string | undefined {
  const phase = phaseOf(after);
  if (before && phaseOf(before) === phase) return undefined;
  if (phase === 'ready' && before?.status === 'in_progress') return 'lease expired';
  if (phase === 'done') return after.issue.merged ? 'merged' : 'closed';
  return phase === 'blocked' || phase === 'canceled' ? phase : undefined;
}
