import { groupBy } from '../../collections.js';
import type { Declaration, Outline } from './outline.js';
import { memoizeWeakly } from './weak-memo.js';

const byOwner = memoizeWeakly(({ declarations }: Outline) =>
  groupBy(declarations.values(), ({ owner }) => owner),
);
const byLocal = memoizeWeakly(({ exports }: Outline) =>
  groupBy(exports.keys(), (name) => exports.get(name)),
);

export function membersOf(outline: Outline, owner: string): Declaration[] {
  return byOwner(outline).get(owner) ?? [];
}

/** The names under which a file offers something, its own name first. */
export function exportNames(outline: Outline, local: string): string[] {
  const names = byLocal(outline).get(local) ?? [];
  return names.toSorted((a, b) => Number(b === local) - Number(a === local));
}

/** Whether other files can reach it. The owner of a method may be declared in another file. */
export function isExported(outline: Outline, { name, owner, visibility }: Declaration): boolean {
  if (!owner) return byLocal(outline).has(name);
  const holder = outline.declarations.get(owner);
  return visibility !== 'private' && (holder ? isExported(outline, holder) : /^[A-Z]/.test(owner));
}
