import * as z from 'zod';
import { itemSchema, parseWith, type Item } from './item.js';
import { requireDistinctIds, storedItem } from './plan-text.js';

export function formatSnapshot(items: readonly Item[]): string {
  return `${JSON.stringify({ items: items.map(storedItem) }, null, 2)}\n`;
}

/** `show --format json` prints these, and its output should import like an export. */
const derivedFields = new Set([
  'dep_state',
  'waiting_on',
  'claim_state',
  'claim_stale',
  'lock_roots',
  'executor_state',
]);

const snapshotSchema = z.object({ items: z.array(itemSchema) });

/** `{ "items": [...] }` or a bare array. */
export function parseSnapshot(value: unknown, name: string): Item[] {
  const { items } = parseWith(
    snapshotSchema,
    Array.isArray(value) ? { items: value } : value,
    name,
  );
  requireDistinctIds(items, name);
  return items.map(
    (item) =>
      Object.fromEntries(Object.entries(item).filter(([key]) => !derivedFields.has(key))) as Item,
  );
}
