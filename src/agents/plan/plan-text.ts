import * as z from 'zod';
import { InputError } from '../../errors.js';
import { parseJsonObject } from '../../text/json.js';
import { checkChange, settleMembership } from './integrity.js';
import {
  commentSchema,
  dependencySchema,
  itemSchema,
  parseWith,
  statusSchema,
  timestamp,
  type Item,
} from './item.js';

const planVersion = 3;

export interface Plan {
  items: Item[];
  /** The highest sequence number in the file. */
  seq: number;
  /** Fields of the file's records that Sounding does not know. */
  extras: Record<string, unknown>;
}

/** Who changes the plan, and when. */
export interface Mutation {
  actor: string;
  now: Date;
  pid?: number;
  session?: string;
  allowMultipleInProgress?: boolean;
  repair?: string;
}

export interface PlanLine {
  number: number;
  record: Record<string, unknown>;
}

const envelopeSchema = z.looseObject({
  v: z.literal([2, 3], 'this release reads plan versions 2 and 3'),
  seq: z.int().optional(),
  lane: z.enum(['event', 'checkpoint']).optional(),
  kind: z.string().optional(),
  op: z.string().optional(),
});

const knownFields = new Set(
  'v ts lane kind seq op items item id status deps notes comment mutation repair'.split(' '),
);

const id = z.string().trim().min(1);
const fieldEvents = new Map<string, z.ZodType<Pick<Item, 'id'> & Partial<Item>>>([
  ['set_status', z.object({ id, status: statusSchema })],
  ['set_deps', z.object({ id, deps: z.array(dependencySchema) })],
  ['set_notes', z.object({ id, notes: z.string() })],
]);
const stateSchema = z.compile(z.object({ items: z.array(itemSchema) }));
const upsertSchema = z.object({ item: itemSchema });
const commentEventSchema = z.object({ id, comment: commentSchema });
const removeSchema = z.object({ id });

export function planLines(text: string, name: string): PlanLine[] {
  return text.split(/\r\n|\r|\n/).flatMap((line, index) => {
    if (line.trim() === '') return [];
    const record = parseJsonObject(line.trim());
    if (record) return [{ number: index + 1, record }];
    const cause = /^(<{7}|={7}|>{7})/.test(line) ? 'a merge conflict marker' : 'not a JSON object';
    throw new InputError(
      `${name}, line ${index + 1}: ${cause}. Mend the line, or restore the file from git.`,
    );
  });
}

/** Replays the records of a plan file. `name` is how errors refer to the file. */
export function parsePlan(text: string, name: string): Plan {
  const state = new Map<string, Item>();
  const extras = new Map<string, unknown>();
  let seq = 0;
  const lines = planLines(text, name);
  for (const [index, { number, record }] of lines.entries()) {
    const where = `${name}, line ${number}`;
    const envelope = parseWith(envelopeSchema, record, where);
    const op = isCheckpoint(record) ? 'replace' : envelope.op;
    if (op !== 'replace' || !isRepeated(record, lines[index + 1]?.record)) {
      applyRecord(state, op, record, where);
    }
    seq = Math.max(seq, envelope.seq ?? 0);
    for (const [field, value] of Object.entries(record)) {
      if (!knownFields.has(field)) extras.set(field, value);
    }
  }
  return { items: settleMembership([...state.values()]), seq, extras: Object.fromEntries(extras) };
}

export function isCheckpoint({ lane, kind }: PlanLine['record']): boolean {
  return (lane ?? kind) === 'checkpoint';
}

/** The checkpoint after an event usually repeats its items, which are then checked only once. */
function isRepeated(record: PlanLine['record'], next?: PlanLine['record']): boolean {
  return next?.lane === 'checkpoint' && JSON.stringify(record.items) === JSON.stringify(next.items);
}

function applyRecord(
  state: Map<string, Item>,
  op: string | undefined,
  record: unknown,
  where: string,
): void {
  function existing(itemId: string): Item {
    const item = state.get(itemId);
    if (item) return item;
    throw new InputError(`${where}: ${op} names "${itemId}", which no earlier line adds.`);
  }

  const fieldEvent = fieldEvents.get(op ?? '');
  if (fieldEvent) {
    const change = parseWith(fieldEvent, record, where);
    state.set(change.id, { ...existing(change.id), ...change });
  } else if (op === 'replace' || op === 'replace_all') {
    const { items } = parseWith(stateSchema, record, where);
    requireDistinctIds(items, where);
    state.clear();
    for (const item of items) state.set(item.id, item);
  } else if (op === 'upsert' || op === 'upsert_item') {
    const { item } = parseWith(upsertSchema, record, where);
    state.set(item.id, item);
  } else if (op === 'add_comment') {
    const event = parseWith(commentEventSchema, record, where);
    const item = existing(event.id);
    state.set(item.id, { ...item, comments: [...item.comments, event.comment] });
  } else if (op === 'remove') {
    state.delete(parseWith(removeSchema, record, where).id);
  } else if (op !== 'init') {
    const cause = op === undefined ? 'the event has no op' : `"${op}" is not a known op`;
    throw new InputError(`${where}: ${cause}.`);
  }
}

export function requireDistinctIds(items: readonly { id: string }[], where: string): void {
  const seen = new Set<string>();
  for (const item of items) {
    if (seen.has(item.id)) throw new InputError(`${where}: the id "${item.id}" is used twice.`);
    seen.add(item.id);
  }
}

/** The plan that holds `items`, `step` sequence numbers on. Throws if they break its rules. */
export function revisePlan(plan: Plan, items: readonly Item[], mutation: Mutation, step = 1): Plan {
  const settled = settleMembership(items);
  checkChange(plan.items, settled, mutation.allowMultipleInProgress);
  return { ...plan, items: settled, seq: plan.seq + step };
}

/** The whole file: one event that replaces everything, and a checkpoint at the same number. */
export function serializePlan(plan: Plan, mutation: Mutation): string {
  const content = { items: plan.items.map(storedItem), ...trailer(mutation), ...plan.extras };
  const opening = { v: planVersion, ts: timestamp(mutation.now) };
  const event = { ...opening, lane: 'event', seq: plan.seq, op: 'replace', ...content };
  const checkpoint = { ...opening, lane: 'checkpoint', seq: plan.seq, ...content };
  return `${JSON.stringify(event)}\n${JSON.stringify(checkpoint)}\n`;
}

export function initialPlanText(mutation: Mutation): string {
  const opening = { v: planVersion, ts: timestamp(mutation.now), lane: 'event', seq: 1 };
  return `${JSON.stringify({ ...opening, op: 'init', ...trailer(mutation) })}\n`;
}

function trailer({ actor, pid, session, allowMultipleInProgress = false, repair }: Mutation) {
  return {
    mutation: { allow_multiple_in_progress: allowMultipleInProgress, actor, pid, session },
    repair: repair === undefined ? undefined : { op: repair },
  };
}

const omittedWhenEmpty = [
  'related_to',
  'scope',
  'location',
  'validation',
  'agent',
  'role',
] as const;

export function storedItem(item: Item): Item {
  const empty = omittedWhenEmpty.filter((field) => item[field]?.length === 0);
  if (empty.length === 0) return item;
  return { ...item, ...Object.fromEntries(empty.map((field) => [field, undefined])) };
}
