import * as z from 'zod';
import { InputError } from '../../errors.js';
import { spendRecordSchema } from '../engine/run/spend.js';
import { parseWith, timestamp, type Item } from '../plan/item.js';
import { parsePlan, type Plan } from '../plan/plan-text.js';
import { parseJsonObject } from '../../text/json.js';

export const branchPrefix = 'sounding/';
export const stateBranch = `${branchPrefix}state`;
export const planPath = 'st-plan.jsonl';
export const ledgerPath = 'ledger.json';

/** `#12` or `owner/name#12`. These are shown unescaped, so that GitHub links them. */
const references = z.array(z.string().regex(/^([\w.-]+\/[\w.-]+)?#\d+$/));
const commitId = z.string().regex(/^[0-9a-f]{40,64}$/);

const problemSchema = z.object({
  reason: z.string(),
  references: references.optional(),
  /** Marks a failed attempt, which stands until a new grant. Other problems are judged anew each run. */
  code: z.string().optional(),
  evidence: z.string().optional(),
});

const deliverySchema = z.object({
  commit: commitId,
  base: commitId,
  baseBranch: z.string(),
  proofs: z.array(z.object({ command: z.string(), output: z.string() })),
  notes: z.string().optional(),
  /** Recorded before it is pushed, so that any run can finish the job. */
  branch: z.string().startsWith(branchPrefix).optional(),
  pull: z.int().optional(),
  reported: z.boolean().optional(),
  /** For `patch_first`: its path on the state branch, and its text if that is short. */
  patch: z.object({ path: z.string(), text: z.string().optional() }).optional(),
});

const recordSchema = z.looseObject({
  number: z.int(),
  grant: z.object({ id: z.string(), by: z.string(), at: z.string() }).optional(),
  /** The issue whose grant this sub-issue shares. */
  parent: z.int().optional(),
  textHash: z.string().optional(),
  /** Open dependencies, or a parent's open sub-issues. */
  waitsFor: references.default([]),
  remarks: z.array(z.string()).default([]),
  problem: problemSchema.optional(),
  /** How often a runner died with it. */
  lapses: z.int().optional(),
  delivery: deliverySchema.optional(),
  /** It was cancelled, but its pull request is still open and keeps its scope locked. */
  withdrawn: z.boolean().optional(),
  merged: z.boolean().optional(),
});

const ledgerSchema = z.looseObject({
  version: z.literal(1, 'this release reads ledger version 1'),
  dashboard: z.int().optional(),
  /** Which runner is opening the dashboard, so that there will be only one. */
  dashboardClaim: z.object({ owner: z.string(), until: z.string() }).optional(),
  spend: z.array(spendRecordSchema).default([]),
  totals: z.record(z.string(), z.number()).default({}),
  events: z.array(z.object({ at: z.string(), issue: z.int(), event: z.string() })).default([]),
});

export type Problem = z.output<typeof problemSchema>;
export type Delivery = z.output<typeof deliverySchema>;
export type IssueRecord = z.output<typeof recordSchema>;
export type Ledger = z.output<typeof ledgerSchema>;

/** An item of the `st` plan, with what waves need to know about its issue. */
export type Entry = Item & { issue: IssueRecord };

export interface State {
  entries: Entry[];
  ledger: Ledger;
}

export type Phase = 'ready' | 'parent' | 'running' | 'review' | 'blocked' | 'done' | 'canceled';

const keptEvents = 200;

export function unitId(number: number): string {
  return `issue-${number}`;
}

export function phaseOf({ status, issue }: Entry): Phase {
  if (status === 'pending') return 'ready';
  if (status === 'deferred') return 'parent';
  if (status === 'completed') return 'done';
  if (status !== 'in_progress') return status;
  if (issue.problem) return 'blocked';
  return issue.delivery?.pull || issue.delivery?.patch ? 'review' : 'running';
}

export function isFinished({ status }: Entry): boolean {
  return status === 'completed' || status === 'canceled';
}

export function entryFor({ entries }: State, number: number): Entry | undefined {
  return entries.find((entry) => entry.issue.number === number);
}

/** Changes one issue's item, and sets `fields` in its record. */
export function withEntry(
  state: State,
  number: number,
  change: (item: Item) => Item,
  fields?: Partial<IssueRecord>,
): State {
  const entries = state.entries.map((entry) =>
    entry.issue.number === number
      ? { ...change(entry), issue: { ...entry.issue, ...fields } }
      : entry,
  );
  return { ...state, entries };
}

export function withEvent(state: State, issue: number, event: string, now: Date): State {
  const events = [...state.ledger.events, { at: timestamp(now), issue, event }].slice(-keptEvents);
  return { ...state, ledger: { ...state.ledger, events } };
}

/** Adds the counts among `counts` to the ledger's totals. */
export function withTotals(state: State, counts: Record<string, unknown>): State {
  const totals = { ...state.ledger.totals };
  for (const [name, amount] of Object.entries(counts)) {
    if (typeof amount === 'number')
      totals[name] = Number(((totals[name] ?? 0) + amount).toFixed(6));
  }
  return { ...state, ledger: { ...state.ledger, totals } };
}

export function parseState(
  planText = '',
  ledgerText = '{"version":1}',
): { plan: Plan; state: State } {
  try {
    const plan = parsePlan(planText, planPath);
    const entries = plan.items.map((item) => ({
      ...item,
      issue: parseWith(recordSchema, item.issue, `${planPath}, item "${item.id}"`),
    }));
    const ledger = parseWith(ledgerSchema, parseJsonObject(ledgerText), ledgerPath);
    return { plan, state: { entries, ledger } };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`The branch ${stateBranch} is damaged: revert the edit. ${error.message}`);
  }
}
