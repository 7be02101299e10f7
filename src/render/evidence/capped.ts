/** The first items of a list, and how many were left out. */
export interface Capped<Item> {
  items: Item[];
  more: number;
}

/** `undefined` for an empty list, so that a template can test the whole. */
export function capped<Item>(all: readonly Item[], most: number): Capped<Item> | undefined {
  if (all.length === 0) return undefined;
  return { items: all.slice(0, most), more: Math.max(0, all.length - most) };
}
