import { append } from '../../collections.js';

interface Node {
  id: string;
  deps: readonly { id: string }[];
}

export function dependentsOf<Item extends Node>(items: readonly Item[]): Map<string, Item[]> {
  const dependents = new Map<string, Item[]>();
  for (const item of items) {
    for (const id of new Set(item.deps.map((dep) => dep.id))) append(dependents, id, item);
  }
  return dependents;
}

/** Each item after its dependencies. Items in a cycle, or behind one, are left out. */
export function dependencyOrder<Item extends Node>(items: readonly Item[]): Item[] {
  const dependents = dependentsOf(items);
  const waiting = new Map<Item, number>();
  for (const { id } of items) {
    for (const item of dependents.get(id) ?? []) waiting.set(item, (waiting.get(item) ?? 0) + 1);
  }
  const order = items.filter((item) => !waiting.has(item));
  for (const { id } of order) {
    for (const item of dependents.get(id) ?? []) {
      const left = (waiting.get(item) ?? 0) - 1;
      waiting.set(item, left);
      if (left === 0) order.push(item);
    }
  }
  return order;
}

/** Cycles that share no item, each as the ids along it. Walks without recursion: chains run deep. */
export function findCycles(items: readonly Node[]): string[][] {
  const stuck = new Map(items.map((item) => [item.id, item]));
  for (const { id } of dependencyOrder(items)) stuck.delete(id);

  const cycles: string[][] = [];
  const visited = new Set<string>();
  for (const start of stuck.keys()) {
    const trail: string[] = [];
    let id: string | undefined = start;
    while (id !== undefined && !visited.has(id)) {
      visited.add(id);
      trail.push(id);
      id = stuck.get(id)?.deps.find((dep) => stuck.has(dep.id))?.id;
    }
    if (id !== undefined && trail.includes(id)) cycles.push(trail.slice(trail.indexOf(id)));
  }
  return cycles;
}
