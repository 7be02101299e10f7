import { parseDocument, visit } from 'yaml';
import * as z from 'zod';
import { InputError, messageOf } from '../errors.js';
import { newItem, parseWith, type Item } from './item.js';
import { requireDistinctIds } from './plan-text.js';

const text = z.string().trim().nullish();

/** A list, or one value standing for a list of one. */
const texts = z
  .preprocess(
    (value) => (typeof value === 'string' ? [value] : value),
    z.array(z.string()).nullish(),
  )
  .transform((values) => (values ?? []).map((value) => value.trim()).filter(Boolean))
  .default([]);

const orchPlanSchema = z.object({
  schema_version: z.literal('1', 'this release reads OrchPlan version 1').optional(),
  tasks: z
    .array(
      z.object({
        id: z.string().trim().min(1, 'must not be empty'),
        title: text,
        description: text,
        agent: text,
        role: text,
        scope: texts,
        location: texts,
        validation: texts,
        depends_on: texts,
        related_to: texts,
      }),
      'an OrchPlan needs a list of tasks',
    )
    .min(1, 'an OrchPlan needs at least one task'),
  waves: z.array(z.object({ id: z.string().trim(), tasks: texts })).nullish(),
});

/** The items that an OrchPlan, in YAML or JSON, describes. */
export function parseOrchPlan(source: string, locator: string): Item[] {
  const { tasks, waves } = parseWith(orchPlanSchema, readYaml(source, locator), locator);
  requireDistinctIds(tasks, locator);
  const known = new Set(tasks.map((task) => task.id));
  const waveOf = new Map<string, string>();
  for (const wave of waves ?? []) {
    for (const id of wave.tasks) {
      if (!known.has(id)) {
        throw new InputError(`${locator}: wave "${wave.id}" lists "${id}", which is not a task.`);
      }
      if (!waveOf.has(id)) waveOf.set(id, wave.id);
    }
  }
  return tasks.map(({ title, description, depends_on, agent, role, ...task }) =>
    newItem({
      ...task,
      step: title || task.id,
      notes: description ?? '',
      deps: depends_on.map((id) => ({ id, type: 'blocks' })),
      agent: agent ?? undefined,
      role: role ?? undefined,
      source: { kind: 'orchplan', locator, source_task_id: task.id, wave_id: waveOf.get(task.id) },
    }),
  );
}

function readYaml(source: string, locator: string): unknown {
  try {
    const document = parseDocument(source, { merge: true, logLevel: 'error' });
    if (document.errors[0]) throw document.errors[0];
    // The id `1.10` and the command `true` are text, whatever YAML makes of them.
    visit(document, {
      Scalar(_, node) {
        if (['number', 'boolean'].includes(typeof node.value)) node.value = node.source;
      },
    });
    return document.toJS();
  } catch (error) {
    throw new InputError(`${locator} is not valid YAML or JSON: ${messageOf(error)}`);
  }
}
