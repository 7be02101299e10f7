import { InputError } from '../../errors.js';
import { list } from '../../text/phrases.js';
import { isHeld } from './claims.js';
import { findCycles } from './dependency-order.js';
import { isTerminal, itemsById, openDependencies, type Item } from './item.js';
import { LockTable, rootsOf } from './lock-roots.js';

/** What is wrong with the items' dependencies, one sentence each. */
export function dependencyProblems(items: readonly Item[]): string[] {
  const byId = itemsById(items);
  const problems: string[] = [];
  for (const item of items) {
    for (const { id } of item.deps) {
      if (!byId.has(id))
        problems.push(`"${item.id}" depends on "${id}", which is not in the plan.`);
    }
    if (item.status !== 'in_progress' && item.status !== 'completed') continue;
    const open = openDependencies(item, byId).filter((id) => byId.has(id));
    if (open.length > 0) {
      problems.push(`"${item.id}" cannot be ${item.status} while it waits for ${list(open, 5)}.`);
    }
  }
  for (const cycle of findCycles(items)) {
    problems.push(
      cycle.length === 1
        ? `"${cycle[0]}" cannot depend on itself.`
        : `Dependencies form a cycle: ${[...cycle, cycle[0]].join(' -> ')}.`,
    );
  }
  return problems;
}

/** Several items may be in progress only as a wave: all claimed, with disjoint lock roots. */
export function parallelProblem(items: readonly Item[]): string | undefined {
  const active = items.filter((item) => item.status === 'in_progress');
  if (active.length < 2) return undefined;
  const locks = new LockTable();
  const safe = active.every((item) => {
    if (!isHeld(item) || !item.claim.wave_id) return false;
    if (item.claim.executor !== 'teams' && item.claim.executor !== 'mesh') return false;
    const free = locks.holderOf(rootsOf(item)) === undefined;
    locks.hold(item.id, rootsOf(item));
    return free;
  });
  if (safe) return undefined;
  const ids = active.map((item) => item.id);
  return (
    `Only one item may be in_progress, not ${list(ids, 5)}. Claim them as a wave with separate ` +
    'scopes (`--executor teams` or `mesh`), or pass --allow-multiple-in-progress.'
  );
}

/** Finished items leave the mirrored plan; running ones, and all that the plan waits for, join it. */
export function settleMembership(items: readonly Item[]): Item[] {
  const byId = itemsById(items);
  const selected = new Set(
    items.filter(
      (item) => item.status === 'in_progress' || (item.in_plan && !isTerminal(item.status)),
    ),
  );
  for (const item of selected) {
    for (const { id } of item.deps) {
      const dependency = byId.get(id);
      if (dependency && !isTerminal(dependency.status)) selected.add(dependency);
    }
  }
  return items.map((item) =>
    item.in_plan === selected.has(item) ? item : { ...item, in_plan: !item.in_plan },
  );
}

/**
 * Throws unless `after` may replace `before`. A plan that was edited into an invalid state takes
 * only changes that mend it, so that it can be mended one command at a time.
 */
export function checkChange(
  before: readonly Item[],
  after: readonly Item[],
  allowMultipleInProgress = false,
): void {
  const problems = dependencyProblems(after);
  if (problems.length > 0) {
    const known = new Set(dependencyProblems(before));
    const added = problems.filter((problem) => !known.has(problem));
    if (added.length > 0) throw new InputError(added.slice(0, 5).join('\n'));
    if (new Set(problems).size === known.size) {
      throw new InputError(`${problems[0]} Mend that first, with set-deps, set-status or remove.`);
    }
  }

  const unsafe = allowMultipleInProgress ? undefined : parallelProblem(after);
  if (!unsafe) return;
  const earlier = itemsById(before);
  const startsOne = after.some(
    (item) => item.status === 'in_progress' && earlier.get(item.id)?.status !== 'in_progress',
  );
  if (startsOne || !parallelProblem(before)) throw new InputError(unsafe);
}
