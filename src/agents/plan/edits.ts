import { InputError } from '../../errors.js';
import { list } from '../../text/phrases.js';
import {
  dependencyType,
  findItem,
  isTerminal,
  itemsById,
  timestamp,
  type Dependency,
  type Item,
  type Priority,
  type Status,
} from './item.js';

/** `a, b:informs` as typed on a command line. */
export function parseDependencies(typed: string): Dependency[] {
  const dependencies = new Map<string, Dependency>();
  for (const token of splitIds(typed)) {
    const [id = '', ...rest] = token.split(':').map((part) => part.trim());
    const type = rest.join(':') || 'blocks';
    if (id === '' || !dependencyType.test(type)) {
      throw new InputError(
        `"${token}" is not a dependency. Write id or id:type, with a kebab-case type such as blocks.`,
      );
    }
    dependencies.set(`${id}:${type}`, { id, type });
  }
  return [...dependencies.values()];
}

export function splitIds(typed: string): string[] {
  return typed
    .split(',')
    .map((id) => id.trim())
    .filter(Boolean);
}

export function nextId(items: readonly Item[]): string {
  let highest = 0n;
  for (const { id } of items) {
    const number = BigInt(/^st-(\d+)$/.exec(id)?.[1] ?? 0);
    if (number > highest) highest = number;
  }
  return `st-${String(highest + 1n).padStart(3, '0')}`;
}

/** An item whose id is taken replaces the one that has it, in its place. */
export function upsert(items: readonly Item[], incoming: readonly Item[]): Item[] {
  return [...itemsById([...items, ...incoming]).values()];
}

export function remove(items: readonly Item[], id: string): Item[] {
  const target = findItem(items, id);
  const others = items.filter((item) => item !== target);
  const dependents = others.filter((item) => item.deps.some((dep) => dep.id === id));
  if (dependents.length === 0) return others;
  throw new InputError(
    `Cannot remove "${id}": it is a dependency of ${idList(dependents)}. Change that with set-deps first.`,
  );
}

export function addComment(item: Item, author: string, text: string, now: Date): Item {
  if (text.trim() === '') throw new InputError('The comment is empty. Give it some --text.');
  return { ...item, comments: [...item.comments, { ts: timestamp(now), author, text }] };
}

/** An item must meet every criterion that is given. */
export interface Selector {
  ids?: readonly string[];
  status?: Status;
  priority?: Priority;
}

function selected(items: readonly Item[], { ids, status, priority }: Selector): Item[] {
  if (!ids?.length && !status && !priority) {
    throw new InputError('Name the items with --ids, --status or --priority.');
  }
  const found = (ids?.length ? ids.map((id) => findItem(items, id)) : items)
    .filter((item) => !status || item.status === status)
    .filter((item) => !priority || item.priority === priority);
  if (found.length === 0) throw new InputError('No item matches those filters.');
  return found;
}

/** Dependencies follow the selected items into the plan when the change is settled. */
export function select(items: readonly Item[], selector: Selector): Item[] {
  const found = selected(items, selector);
  const finished = found.filter((item) => isTerminal(item.status));
  // A filter by priority alone sweeps up finished items that nobody meant.
  if (finished.length === found.length || (finished.length > 0 && selector.ids?.length)) {
    throw new InputError(
      `Cannot select ${idList(finished)}: completed, deferred and canceled items stay out of the plan. Set the status to pending first.`,
    );
  }
  const chosen = new Set(found.filter((item) => !isTerminal(item.status)));
  return items.map((item) => (chosen.has(item) ? { ...item, in_plan: true } : item));
}

export function deselect(items: readonly Item[], selector: Selector): Item[] {
  const chosen = itemsById(selected(items, selector).filter((item) => item.in_plan));
  for (const item of items) {
    if (chosen.has(item.id) && item.status === 'in_progress') {
      throw new InputError(`Cannot deselect "${item.id}": it is in_progress.`);
    }
    const needed = item.deps.find((dep) => chosen.has(dep.id));
    if (needed && item.in_plan && !chosen.has(item.id)) {
      throw new InputError(
        `Cannot deselect "${needed.id}": "${item.id}" is in the plan and waits for it. Deselect both.`,
      );
    }
  }
  return items.map((item) => (chosen.has(item.id) ? { ...item, in_plan: false } : item));
}

function idList(items: readonly Item[]): string {
  return list(
    items.map((item) => `"${item.id}"`),
    5,
  );
}
