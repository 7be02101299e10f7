import { groupBy } from '../../collections.js';

/** Items in disjoint groups that can be joined (union-find). */
export class Partition<Item> {
  readonly #parents = new Map<Item, Item>();

  constructor(private readonly items: readonly Item[]) {}

  /** The item that stands for the group of `item`. */
  headOf(item: Item): Item {
    let head = item;
    for (let parent = this.#parents.get(head); parent; parent = this.#parents.get(head))
      head = parent;
    if (head !== item) this.#parents.set(item, head);
    return head;
  }

  /** Moves the group of `item` into that of `other`. */
  join(item: Item, other: Item): void {
    const [from, to] = [this.headOf(item), this.headOf(other)];
    if (from !== to) this.#parents.set(from, to);
  }

  joinAll(items: readonly Item[]): void {
    for (const item of items) this.join(item, items[0] ?? item);
  }

  groups(): Item[][] {
    return [...groupBy(this.items, (item) => this.headOf(item)).values()];
  }
}
