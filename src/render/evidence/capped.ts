/** The first items, and how many were left out. `undefined` for none, which a template can test. */
export function capped<Item>(all: readonly Item[], most: number) {
  if (all.length === 0) return undefined;
  return { items: all.slice(0, most), more: Math.max(0, all.length - most) };
}
