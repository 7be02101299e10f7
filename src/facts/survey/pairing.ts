import { firstOfEach, groupBy } from '../../collections.js';
import type { Sides } from './survey.js';

export interface Pairing<Item> {
  added: Item[];
  removed: Item[];
  kept: [before: Item, after: Item][];
}

/** Pairs declarations by each key in turn; what one key leaves over, the next may still pair. */
export function pairBy<Item>(
  sides: Sides<Item>,
  ...keys: ((item: Item) => string)[]
): Pairing<Item> {
  let { before: removed, after: added } = sides;
  const kept: [Item, Item][] = [];
  for (const keyOf of keys) {
    const waiting = groupBy(removed.toReversed(), keyOf);
    const paired = new Set<Item>();
    for (const after of added) {
      const before = waiting.get(keyOf(after))?.pop();
      if (before === undefined) continue;
      kept.push([before, after]);
      paired.add(before).add(after);
    }
    removed = removed.filter((item) => !paired.has(item));
    added = added.filter((item) => !paired.has(item));
  }
  return { added, removed, kept };
}

/** Pairs within each file first, then across files: a declaration that moved is the same one. */
export function pairUp<Item extends { home: string }>(
  sides: Sides<Item>,
  keyOf: (item: Item) => string,
): Pairing<Item> {
  return pairBy(sides, (item) => `${item.home}\0${keyOf(item)}`, keyOf);
}

export function distinct<Item>(sides: Sides<Item>, keyOf: (item: Item) => string): Sides<Item> {
  return { before: firstOfEach(sides.before, keyOf), after: firstOfEach(sides.after, keyOf) };
}
