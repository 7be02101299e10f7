import { isExpired, isHeld } from './claims.js';
import { isTerminal, itemsById, openDependencies, type Item, type Status } from './item.js';
import { rootsOf } from './lock-roots.js';
import { storedItem } from './plan-text.js';

export const surfaces = ['plan', 'all', 'backlog'] as const;
export type Surface = (typeof surfaces)[number];

type DependencyState = 'ready' | 'waiting_on_deps' | 'blocked_manual' | 'n/a';

/** An item with what can be worked out about it. */
export type ItemView = Item & { dep_state: DependencyState; waiting_on: string[] };

export function viewItems(items: readonly Item[]): ItemView[] {
  const byId = itemsById(items);
  return items.map((item) => {
    const open = openDependencies(item, byId);
    return { ...storedItem(item), dep_state: dependencyState(item.status, open), waiting_on: open };
  });
}

/** Adds the state of its claim and its lock roots, where the item has anything to say about them. */
export function withExecution(item: ItemView, now: Date): ItemView {
  if (!item.claim && !item.runtime && !item.scope?.length) return item;
  const stale = item.claim?.state === 'stale' || isExpired(item, now);
  return {
    ...item,
    claim_state: item.claim?.state ?? 'none',
    claim_stale: stale,
    lock_roots: rootsOf(item),
    executor_state: stale ? 'stale' : executorState(item),
  };
}

function dependencyState(status: Status, open: readonly string[]): DependencyState {
  if (status === 'blocked') return 'blocked_manual';
  if (isTerminal(status)) return 'n/a';
  return open.length > 0 ? 'waiting_on_deps' : 'ready';
}

function executorState(item: Item): string {
  if (isHeld(item)) return item.status === 'in_progress' ? 'running' : 'claimed';
  return item.claim?.state === 'released' ? 'released' : 'idle';
}

export function isOnSurface(item: Item, surface: Surface): boolean {
  return surface === 'all' || item.in_plan === (surface === 'plan');
}

export function isReady(item: ItemView): boolean {
  return item.status === 'pending' && item.dep_state === 'ready';
}

export function isBlocked(item: ItemView): boolean {
  return item.status === 'blocked' || (item.status === 'pending' && !isReady(item));
}

/** The whole inventory, and the mirrored plan in the shapes that Codex and OpenCode take. */
export function planSync(items: readonly Item[], now: Date) {
  const views = viewItems(items).map((item) => withExecution(item, now));
  const todos = views
    .filter((item) => item.in_plan)
    .map(({ step, priority, status, dep_state }) => ({
      content: step,
      status: status === 'in_progress' && dep_state === 'ready' ? status : 'pending',
      priority,
    }));
  const plan = todos.map(({ content, status }) => ({ step: content, status }));
  return { version: 1, items: views, codex: { plan }, opencode: { todos } };
}
