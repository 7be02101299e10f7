import * as z from 'zod';
import { itemSchema, parseWith, type Item } from './item.js';
import { requireDistinctIds, storedItem } from './plan-text.js';
import { respell, unknownKeys } from './spellings.js';

export interface Imported {
  items: Item[];
  /** What the file holds that was not understood. */
  warnings: string[];
}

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

const itemKeys = Object.keys(itemSchema.shape);
const snapshotSchema = z.object({
  items: z.array(z.preprocess((item) => respell(item, itemKeys), itemSchema)),
});

/** `{ "items": [...] }` or a bare array. */
export function parseSnapshot(value: unknown, name: string): Imported {
  const { items } = parseWith(
    snapshotSchema,
    Array.isArray(value) ? { items: value } : value,
    name,
  );
  requireDistinctIds(items, name);
  const stored = items.map(
    (item) =>
      Object.fromEntries(Object.entries(item).filter(([key]) => !derivedFields.has(key))) as Item,
  );
  return { items: stored, warnings: unknownKeys(stored, itemKeys) };
}
