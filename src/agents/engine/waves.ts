import { memoize } from '../../collections.js';
import { isHeld, locksOf } from '../plan/claims.js';
import { dependencyOrder, dependentsOf } from '../plan/dependency-order.js';
import { isTerminal, itemsById, openDependencies, priorities, type Item } from '../plan/item.js';
import { LockTable, rootsOf } from '../plan/lock-roots.js';

export interface WaveOptions {
  /** The most units in a wave. */
  limit: number;
  /** Which pending items may run. By default, those in the mirrored plan. */
  eligible?: (item: Item) => boolean;
}

interface Candidate {
  item: Item;
  roots: string[];
  /** Shared by all candidates with the same roots, of which a wave needs to try only the first. */
  group: { triedFor?: LockTable };
  /** Lower runs first. */
  rank: number;
}

/** Somebody is working on the item, so its roots are taken. */
function isActive(item: Item): boolean {
  return isHeld(item) || item.status === 'in_progress';
}

export function activeLocks(items: readonly Item[]): LockTable {
  return locksOf(items.filter(isActive));
}

/** The units to start now: ready, and disjoint from each other and from all active work. */
export function nextWave(items: readonly Item[], options: WaveOptions): Item[] {
  const byId = itemsById(items);
  const ready = candidates(items, options).filter(
    ({ item }) => openDependencies(item, byId).length === 0,
  );
  return takeWave(ready, activeLocks(items), options.limit);
}

/**
 * Every wave to come, supposing that each unit succeeds. Active work is taken to finish along with
 * the first wave, so that wave is `nextWave` and may be empty. Units that wait for something that
 * will not run appear in none.
 */
export function forecastWaves(items: readonly Item[], options: WaveOptions): Item[][] {
  const byId = itemsById(items);
  const dependents = dependentsOf(items);
  const ready: Candidate[] = [];
  const waiting = new Map<Item, { candidate: Candidate; open: number }>();
  for (const candidate of candidates(items, options)) {
    const open = openDependencies(candidate.item, byId).length;
    if (open === 0) ready.push(candidate);
    else waiting.set(candidate.item, { candidate, open });
  }

  function finish({ id }: Item): void {
    for (const dependent of dependents.get(id) ?? []) {
      const entry = waiting.get(dependent);
      if (entry && --entry.open === 0) insertByRank(ready, entry.candidate);
    }
  }

  const waves = [takeWave(ready, activeLocks(items), options.limit)];
  items
    .filter((item) => isActive(item) && ['pending', 'in_progress'].includes(item.status))
    .forEach(finish);
  for (const wave of waves) {
    wave.forEach(finish);
    const next = takeWave(ready, new LockTable(), options.limit);
    if (next.length > 0) waves.push(next);
  }
  return waves.some((wave) => wave.length > 0) ? waves : [];
}

/** Removes the wave's units from `ready`. */
function takeWave(ready: Candidate[], locks: LockTable, limit: number): Item[] {
  const wave: Item[] = [];
  let index = 0;
  while (wave.length < limit && !locks.holdsEverything) {
    const candidate = ready[index];
    if (!candidate) break;
    const tried = candidate.group.triedFor === locks;
    candidate.group.triedFor = locks;
    if (!tried && locks.holderOf(candidate.roots) === undefined) {
      locks.hold(candidate.item.id, candidate.roots);
      wave.push(candidate.item);
      ready.splice(index, 1);
    } else {
      index += 1;
    }
  }
  return wave;
}

function insertByRank(ready: Candidate[], candidate: Candidate): void {
  const after = ready.findLastIndex(({ rank }) => rank < candidate.rank);
  ready.splice(after + 1, 0, candidate);
}

/** By priority, then by how much each unblocks, then in the order of the plan. */
function candidates(items: readonly Item[], { eligible }: WaveOptions): Candidate[] {
  const unblocks = unblockCounts(items.filter((item) => !isTerminal(item.status)));
  const groupOf = memoize<string, Candidate['group']>(() => ({}));
  return items
    .filter((item) => item.status === 'pending' && !isHeld(item))
    .filter(eligible ?? ((item) => item.in_plan))
    .map((item) => ({
      item,
      urgency: priorities.indexOf(item.priority),
      unblocks: unblocks.get(item.id) ?? 0,
    }))
    .sort((a, b) => a.urgency - b.urgency || b.unblocks - a.unblocks)
    .map(({ item }, rank) => {
      const roots = rootsOf(item);
      return { item, roots, group: groupOf(roots.join('\0')), rank };
    });
}

/** How many items wait for each, directly or through others. Bit sets count a diamond once. */
function unblockCounts(items: readonly Item[]): Map<string, number> {
  const counts = new Map<string, number>();
  const behind = new Map<string, Uint32Array>();
  const words = Math.ceil(items.length / 32);
  for (const [position, item] of dependencyOrder(items).reverse().entries()) {
    const own = behind.get(item.id);
    behind.delete(item.id);
    if (own) counts.set(item.id, own.reduce(addBits, 0));
    for (const { id } of item.deps) {
      const set = behind.get(id) ?? new Uint32Array(words);
      behind.set(id, set);
      const last = position >>> 5;
      set[last] = (set[last] ?? 0) | (1 << (position & 31));
      for (let word = 0; own && word <= last; word++)
        set[word] = (set[word] ?? 0) | (own[word] ?? 0);
    }
  }
  return counts;
}

function addBits(total: number, word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return total + (Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24);
}
