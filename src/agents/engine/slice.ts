import * as z from 'zod';
import {
  canonicalStatus,
  dependencySchema,
  parseWith,
  parseWord,
  priorities,
  statusSchema,
  type Item,
} from '../plan/item.js';
import { requireDistinctIds } from '../plan/plan-text.js';
import { splitScope } from '../plan/scope.js';
import { respell } from '../plan/spellings.js';
import { isRecord } from '../../text/json.js';
import { nextWave } from './waves.js';

const unknownScope = 'unknown';

/** A CSV cell, from text, a number or a list. */
function cell(fallback: string, separator = '; ') {
  return z
    .union([z.string(), z.number(), z.array(z.string())], 'expected text or a list of text')
    .nullish()
    .transform((value) => [value ?? []].flat().join(separator).trim() || fallback);
}

const dependencies = z.array(dependencySchema).nullish();

const stepSchema = z.object({
  id: cell(''),
  step: cell(''),
  title: cell('untitled-step'),
  status: cell('pending').transform(canonicalStatus),
  priority: z.string().nullish(),
  in_plan: z.boolean().nullish(),
  deps: dependencies,
  scope: cell(unknownScope),
  constraints: cell(''),
  invariants: cell(''),
  validation: cell('', ' && '),
});

/** The columns of a wave's CSV, in order. */
const rowSchema = z.object({
  id: cell('').refine(Boolean, 'must not be empty'),
  objective: cell(''),
  unit_scope: cell(unknownScope),
  constraints: cell(''),
  invariants: cell(''),
  proof_command: cell('', ' && '),
  delivery_mode: cell('commit_first'),
  attempt: cell('1'),
  variant: cell('baseline'),
  budget_tier: cell('unknown'),
});
export const unitColumns = rowSchema.keyof().options;

const unitSchema = rowSchema.extend({
  status: statusSchema.nullish(),
  priority: z.string().nullish(),
  deps: dependencies,
});

export type Step = z.output<typeof stepSchema>;
export type Unit = z.output<typeof unitSchema>;

/** An array of steps, an `update_plan` payload, or anything `st` prints as JSON. */
export function parseSteps(value: unknown, name: string): Step[] {
  const steps = isRecord(value) ? (value.plan ?? value.items) : value;
  const schema = z.array(
    z.preprocess(
      (step) =>
        typeof step === 'string' ? { step } : respell(step, Object.keys(stepSchema.shape)),
      stepSchema,
    ),
    'expected a list of steps, alone or under "plan" or "items"',
  );
  return parseWith(schema, steps, name);
}

export function summarizeSteps(steps: readonly Step[]) {
  const counts = { total_steps: steps.length, pending: 0, in_progress: 0, completed: 0, other: 0 };
  for (const { status } of steps) {
    const known = status === 'pending' || status === 'in_progress' || status === 'completed';
    counts[known ? status : 'other'] += 1;
  }
  return counts;
}

/** One unit for each step still to be done. */
export function slice(steps: readonly Step[], most = Infinity) {
  const done = new Set(steps.filter((step) => step.status === 'completed').map((step) => step.id));
  // Ids are kept where steps refer to each other; that also lets results find their way back.
  const keepsIds = steps.some((step) => step.deps);
  return steps
    .filter((step) => ['pending', 'in_progress'].includes(step.status) && step.in_plan !== false)
    .slice(0, most)
    .map((step, index) => ({
      id: (keepsIds && step.id) || `unit-${String(index + 1).padStart(3, '0')}`,
      objective: step.step || step.title,
      unit_scope: step.scope,
      constraints: step.constraints,
      invariants: step.invariants,
      proof_command: step.validation,
      delivery_mode: 'commit_first',
      attempt: '1',
      variant: 'baseline',
      budget_tier: 'unknown',
      priority: step.priority ?? undefined,
      depends_on: step.deps?.map(({ id }) => id).filter((id) => !done.has(id)),
    }));
}

/** An array of units, or what `mesh slice` prints. */
export function parseUnits(value: unknown, name: string): Unit[] {
  const keys = Object.keys(unitSchema.shape);
  const schema = z.array(
    z.preprocess((unit) => respell(unit, keys), unitSchema),
    'expected a list of units, alone or under "units"',
  );
  const units = parseWith(z.compile(schema), isRecord(value) ? value.units : value, name);
  requireDistinctIds(units, name);
  return units;
}

/** A unit of unknown scope may touch anything, so it runs alone. */
export function selectWave(units: readonly Unit[], limit: number): Unit[] {
  const items = units.map((unit): Item => ({
    in_plan: true,
    notes: '',
    comments: [],
    id: unit.id,
    step: unit.objective || unit.id,
    status: unit.status ?? 'pending',
    priority: parseWord('priority', unit.priority || 'medium', priorities),
    deps: (unit.deps ?? []).map(({ id }) => ({ id, type: 'blocks' })),
    scope: unit.unit_scope.toLowerCase() === unknownScope ? [] : splitScope(unit.unit_scope),
  }));
  const byId = new Map(units.map((unit) => [unit.id, unit]));
  return nextWave(items, { limit }).flatMap(({ id }) => byId.get(id) ?? []);
}
