import * as z from 'zod';
import { InputError } from '../../errors.js';
import { list } from '../../text/phrases.js';
import { nearest } from '../../text/suggest.js';

export const statuses = [
  'pending',
  'in_progress',
  'completed',
  'blocked',
  'deferred',
  'canceled',
] as const;
export const priorities = ['high', 'medium', 'low'] as const;
export const executors = ['teams', 'mesh', 'local'] as const;
export const substrates = ['spawn_agent', 'spawn_agents_on_csv', 'local'] as const;
export const proofStates = ['not_run', 'pass', 'fail'] as const;
const claimStates = ['none', 'held', 'stale', 'released'] as const;

export type Status = (typeof statuses)[number];
export type Priority = (typeof priorities)[number];
export type Executor = (typeof executors)[number];
export type ProofState = (typeof proofStates)[number];

export const defaultLeaseSeconds = 900;

const statusAliases = new Map<string, Status>([
  ['open', 'pending'],
  ['queued', 'pending'],
  ['active', 'in_progress'],
  ['doing', 'in_progress'],
  ['in-progress', 'in_progress'],
  ['in progress', 'in_progress'],
  ['done', 'completed'],
  ['closed', 'completed'],
  ['cancelled', 'canceled'],
]);

/** The canonical spelling of a status, or the word itself in lower case if it is none. */
export function canonicalStatus(word: string): string {
  const lowered = word.trim().toLowerCase();
  return statusAliases.get(lowered) ?? lowered;
}

export function isTerminal(status: Status): boolean {
  return status === 'completed' || status === 'deferred' || status === 'canceled';
}

/** Other writers spell an absent value as `null`. */
function optional<Schema extends z.ZodType>(schema: Schema) {
  return schema
    .nullable()
    .transform((value) => value ?? undefined)
    .optional();
}

function defaulted<Value>(schema: z.ZodType<Value>, fallback: () => Value) {
  return schema.nullish().transform((value) => value ?? fallback());
}

function word<const Words extends readonly string[]>(words: Words) {
  return z.string().trim().toLowerCase().pipe(z.enum(words));
}

const text = optional(z.string());
const texts = optional(z.array(z.string()));
const time = optional(
  z.string().refine((value) => value === '' || !Number.isNaN(Date.parse(value)), 'not a time'),
);
const name = z.string().trim().min(1, 'must not be empty');

export const dependencyType = /^[a-z0-9]+(?:-[a-z0-9]+)*$/;

export const dependencySchema = z.preprocess(
  (value) => (typeof value === 'string' ? { id: value } : value),
  z.looseObject({
    id: name,
    type: z
      .string()
      .nullish()
      .transform((type) => type?.trim().toLowerCase() || 'blocks')
      .refine((type) => dependencyType.test(type), 'must be kebab-case'),
  }),
);

export const commentSchema = z.looseObject({
  ts: z.string().default(''),
  author: z.string().default('unknown'),
  text: z.string(),
});

export const statusSchema = z.string().transform(canonicalStatus).pipe(z.enum(statuses));

const claimSchema = z.looseObject({
  state: defaulted(word(claimStates), () => 'none' as const),
  owner: text,
  executor: text,
  wave_id: text,
  lock_roots: texts,
  claimed_at: time,
  lease_seconds: defaulted(z.int().min(0), () => defaultLeaseSeconds),
  lease_expires_at: time,
  heartbeat_at: time,
  attempts: defaulted(z.int().min(0), () => 0),
});

const runtimeSchema = z.looseObject({
  substrate: z.string().default(''),
  thread_id: text,
  agent_id: text,
  row_id: text,
  output_ref: text,
  last_event: text,
});

const proofSchema = z.looseObject({
  state: defaulted(word(proofStates), () => 'not_run' as const),
  command: text,
  evidence_ref: text,
  last_run_at: text,
});

/** Every object is loose: fields that another tool wrote are carried along untouched. */
export const itemSchema = z.looseObject({
  id: name,
  step: name,
  status: defaulted(statusSchema, () => 'pending' as const),
  priority: defaulted(word(priorities), () => 'medium' as const),
  in_plan: defaulted(z.boolean(), () => true),
  deps: defaulted(z.array(dependencySchema), () => []),
  notes: defaulted(z.string(), () => ''),
  comments: defaulted(z.array(commentSchema), () => []),
  related_to: texts,
  scope: texts,
  location: texts,
  validation: texts,
  agent: text,
  role: text,
  source: optional(
    z.looseObject({
      kind: z.string().default(''),
      locator: z.string().default(''),
      source_task_id: text,
      wave_id: text,
    }),
  ),
  claim: optional(claimSchema),
  runtime: optional(runtimeSchema),
  proof: optional(proofSchema),
});

export type Item = z.output<typeof itemSchema>;
export type Dependency = z.output<typeof dependencySchema>;
export type Claim = z.output<typeof claimSchema>;
export type Runtime = z.output<typeof runtimeSchema>;
export type Proof = z.output<typeof proofSchema>;

/** Parses outside data; the error starts with `where` and names the field at fault. */
export function parseWith<Value>(schema: z.ZodType<Value>, value: unknown, where: string): Value {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  const field = issue?.path.length ? `${z.core.toDotPath(issue.path)}: ` : '';
  throw new InputError(`${where}: ${field}${issue?.message.replace(/^Invalid \w+: /, '')}.`);
}

/** An item with the defaults filled in. */
export function newItem(fields: Pick<Item, 'id' | 'step'> & Partial<Item>): Item {
  return parseWith(itemSchema, fields, `Item "${fields.id}"`);
}

/** One of `allowed`, however it is cased. */
export function parseWord<Word extends string>(
  what: string,
  typed: string,
  allowed: readonly Word[],
): Word {
  const found = allowed.find((candidate) => candidate === typed.trim().toLowerCase());
  if (found) return found;
  throw new InputError(`"${typed}" is not a ${what}. Use ${list(allowed, Infinity, 'or')}.`);
}

export function findItem(items: readonly Item[], id: string): Item {
  const found = items.find((item) => item.id === id);
  if (found) return found;
  const near = nearest(id, itemsById(items).keys());
  const hint = near ? `Did you mean "${near}"?` : '`sounding st show --surface all` lists them.';
  throw new InputError(`The plan has no item "${id}". ${hint}`);
}

export function changeItem(
  items: readonly Item[],
  id: string,
  change: (item: Item) => Partial<Item>,
): Item[] {
  const target = findItem(items, id);
  return items.map((item) => (item === target ? { ...item, ...change(item) } : item));
}

export function itemsById(items: readonly Item[]): Map<string, Item> {
  return new Map(items.map((item) => [item.id, item]));
}

/** Every type of dependency gates, and only completion resolves one. */
export function openDependencies(item: Item, byId: ReadonlyMap<string, Item>): string[] {
  const open = item.deps.filter(({ id }) => byId.get(id)?.status !== 'completed');
  return [...new Set(open.map(({ id }) => id))];
}

/** UTC in whole seconds, as the plan file spells time. */
export function timestamp(time: Date): string {
  return time.toISOString().replace(/\.\d+Z$/, 'Z');
}
