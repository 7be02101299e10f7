import { unique } from '../../collections.js';
import { ancestorsOf, folderOf, joinPath } from '../../text/paths.js';
import type { Item } from './item.js';

/** The lock root that overlaps every other. */
export const everything = '.';

export function normalizeScopeEntry(entry: string): string {
  return joinPath(entry.trim().replaceAll('\\', '/'));
}

/** The deepest path that holds everything `entry` can match. */
export function lockRoot(entry: string): string {
  const path = normalizeScopeEntry(entry);
  const wildcard = path.search(/[*?[{|]|^!/);
  // Cutting `lib/db*.ts` at the star would leave `lib/dbx.ts` unlocked, so cut at the folder.
  const root = wildcard < 0 ? path : folderOf(path.slice(0, wildcard));
  return root === '' || root.split('/', 1)[0] === '..' ? everything : root;
}

export function lockRoots(scope: readonly string[] = []): string[] {
  const roots = unique(scope.filter((entry) => entry.trim() !== '').map(lockRoot));
  return roots.length === 0 || roots.includes(everything) ? [everything] : roots;
}

/** What an item locks: the roots that its claim took, or else those of its scope. */
export function rootsOf({ claim, scope }: Pick<Item, 'claim' | 'scope'>): string[] {
  return lockRoots(claim?.state === 'held' && claim.lock_roots?.length ? claim.lock_roots : scope);
}

/** Lock roots and who holds them. A look-up costs the depth of the path, not the number held. */
export class LockTable {
  readonly #held = new Map<string, string>();
  readonly #heldBelow = new Map<string, string>();

  hold(holder: string, roots: readonly string[]): void {
    for (const root of roots) {
      const path = root === everything ? '' : root;
      this.#held.set(path, holder);
      for (const folder of ancestorsOf(path)) this.#heldBelow.set(folder, holder);
    }
  }

  /** Somebody who holds one of `roots`, a folder above one, or a path below one. */
  holderOf(roots: readonly string[]): string | undefined {
    for (const root of roots) {
      let path = root === everything ? '' : root;
      let holder = this.#heldBelow.get(path) ?? this.#held.get(path);
      while (holder === undefined && path !== '') {
        path = folderOf(path);
        holder = this.#held.get(path);
      }
      if (holder !== undefined) return holder;
    }
    return undefined;
  }

  get holdsEverything(): boolean {
    return this.#held.has('');
  }
}
