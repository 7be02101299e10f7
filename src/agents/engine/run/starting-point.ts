import { join } from 'node:path';
import type { Git } from '../../../git/git.js';
import { mergeCommits } from '../../../git/patches.js';
import { recordCommit, type Identity } from '../../../git/record.js';
import { isAncestor, resolveCommit } from '../../../git/refs.js';
import { itemsById, type Item } from '../../plan/item.js';
import { branchOf, refOf } from './delivery.js';
import { defaultAuthor } from './integrator.js';
import { Setback } from './setback.js';
import { Workshop } from './workshop.js';

/** A dependency with no result here was done by hand or has been merged, so its own are looked at. */
async function resultsBehind(
  git: Git,
  item: Item,
  items: readonly Item[],
): Promise<Map<string, string>> {
  const byId = itemsById(items);
  const results = new Map<string, string>();
  const ids = new Set(item.deps.map(({ id }) => id));
  for (const id of ids) {
    const dependency = byId.get(id);
    const output = dependency?.runtime?.output_ref;
    const mode = output === branchOf(id) ? 'commit_first' : 'patch_first';
    const commit = output && (await resolveCommit(git, refOf(id, mode)));
    if (commit) results.set(id, commit);
    else dependency?.deps.forEach((dep) => ids.add(dep.id));
  }
  return results;
}

/** The pinned base with the results of the item's dependencies merged in. */
export async function startingPoint(
  { git, base, author = defaultAuthor }: { git: Git; base: string; author?: Identity },
  item: Item,
  items: readonly Item[],
): Promise<string> {
  if (item.deps.length === 0) return base;
  const workshop = await Workshop.of(git);
  const { quarantine } = workshop;
  let head = base;
  for (const [id, commit] of await resultsBehind(git, item, items)) {
    if (await isAncestor(git, head, commit)) {
      head = commit;
      continue;
    }
    if (await isAncestor(git, commit, head)) continue;
    const parents = [head, commit] as const;
    const merged = await mergeCommits(quarantine.git, parents, join(workshop.newFolder(), 'index'));
    if ('conflict' in merged) {
      const reason = `The result of "${id}" conflicts with the base or with another dependency. Merge them first.`;
      throw new Setback('scope_overlap_conflict', 'give-up', reason, merged.conflict);
    }
    const message = `Merge ${branchOf(id)}\n`;
    head = await recordCommit(quarantine.git, { ...merged, parents, message, author });
    await quarantine.admit(head, ...parents);
  }
  return head;
}
