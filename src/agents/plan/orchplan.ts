import { parseDocument, visit } from 'yaml';
import * as z from 'zod';
import { InputError, messageOf } from '../../errors.js';
import { dependencySchema, newItem, parseWith } from './item.js';
import { requireDistinctIds } from './plan-text.js';
import type { Imported } from './snapshot.js';
import { respell, unknownKeys } from './spellings.js';

const text = z.string().trim().nullish();

/** A list, or one value standing for a list of one. */
const texts = z
  .preprocess(
    (value) => (typeof value === 'string' ? [value] : value),
    z.array(z.string()).nullish(),
  )
  .transform((values) => (values ?? []).map((value) => value.trim()).filter(Boolean))
  .default([]);

const taskSchema = z.looseObject({
  id: z.string().trim().min(1, 'must not be empty'),
  title: text,
  description: text,
  agent: text,
  role: text,
  scope: texts,
  location: texts,
  validation: texts,
  deps: z.array(dependencySchema).default([]),
  related_to: texts,
});
const waveSchema = z.looseObject({ id: z.string().trim(), tasks: texts });

// Beside what is read, these hold the format's notes for people, which steer nothing.
const taskKeys = [...Object.keys(taskSchema.shape), 'workstream', 'parallelism_impact'];
const planKeys =
  'schema_version kind source cap tasks waves integration warnings created_at prereqs risks'.split(
    ' ',
  );

const orchPlanSchema = z.looseObject({
  schema_version: z.literal('1', 'this release reads OrchPlan version 1').optional(),
  tasks: z
    .array(
      z.preprocess((task) => respell(task, taskKeys), taskSchema),
      'an OrchPlan needs a list of tasks',
    )
    .min(1, 'an OrchPlan needs at least one task'),
  waves: z.array(waveSchema).nullish(),
});

/** The items that an OrchPlan, in YAML or JSON, describes. */
export function parseOrchPlan(source: string, locator: string): Imported {
  const plan = parseWith(orchPlanSchema, readYaml(source, locator), locator);
  const { tasks, waves } = plan;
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
  const items = tasks.map((task) => {
    const { id, scope, location, validation, related_to, deps } = task;
    return newItem({
      ...{ id, scope, location, validation, related_to, deps },
      step: task.title || id,
      notes: task.description ?? '',
      agent: task.agent ?? undefined,
      role: task.role ?? undefined,
      source: { kind: 'orchplan', locator, source_task_id: id, wave_id: waveOf.get(id) },
    });
  });
  const warnings = [
    ...unknownKeys([plan], planKeys),
    ...unknownKeys(tasks, taskKeys),
    ...unknownKeys(waves ?? [], Object.keys(waveSchema.shape)),
  ];
  return { items, warnings };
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
