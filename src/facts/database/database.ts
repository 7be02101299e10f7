import { groupBy } from '../../collections.js';
import * as operation from '../../readers/operations.js';
import type { Column, DatabaseFact, Operation, Step } from '../../readers/operations.js';
import { fingerprint } from '../../readers/written.js';

import type { ContractChange } from '../contract-schema.js';
import { pairBy, pairUp } from '../survey/pairing.js';
import type { Placed, Survey } from '../survey/survey.js';

type Found = Placed<Step>;
export type DatabaseChange = ContractChange<'database', DatabaseFact>;

function normalized(text: string): string | undefined {
  return fingerprint(text)?.toLowerCase();
}

function columnChanges(table: string, was: Column, is: Column): Operation[] {
  const steps: Operation[] = [];
  if (normalized(was.type) !== normalized(is.type))
    steps.push(operation.retype(table, is.name, is.type, was.type));
  if (was.required !== is.required) steps.push(operation.requireValue(table, is.name, is.required));
  if (is.unique && !was.unique)
    steps.push(operation.constrain(table, 'unique constraint', [is.name]));
  return steps;
}

/** What turns one definition of a table or enum into another. */
function redefinition([was, is]: [Found, Found]): Found[] {
  const columns = { before: was.columns ?? [], after: is.columns ?? [] };
  const { added, removed, kept } = pairBy(columns, ({ name }) => name.toLowerCase());
  function at({ path, home, migrates, reversible }: Found, line: number, step: Operation): Found {
    return { ...step, path, home, line, migrates, reversible };
  }
  function values(kind: 'values-added' | 'values-removed', changed: Column[]): Found[] {
    if (changed.length === 0) return [];
    const fact = { kind, values: changed.map(({ name }) => name) };
    const breaking = kind === 'values-removed';
    return [at(is, is.line, { name: is.name, change: 'changed', fact, breaking })];
  }

  if (is.noun === 'enum')
    return [...values('values-removed', removed), ...values('values-added', added)];
  return [
    ...removed.map((column) => at(was, column.line, operation.dropColumn(is.name, column.name))),
    ...kept.flatMap(([a, b]) => columnChanges(is.name, a, b).map((step) => at(is, b.line, step))),
    ...added.map((column) => at(is, column.line, operation.addColumn(is.name, column))),
  ];
}

/** A table that the same file creates has no rows or callers yet, so what else is done to it is detail. */
function withoutSetUp(steps: readonly Found[]): Found[] {
  const created = new Set(
    steps.filter(({ columns }) => columns).map((it) => `${it.path} ${it.name}`),
  );
  return steps.filter((it) => !created.has(`${it.path} ${it.table}`));
}

/** A column that is added, filled and then renamed over another is that column's replacement. */
function withoutScaffolding(steps: readonly Found[]): Found[] {
  const byChange = new Map(steps.map((it) => [`${it.change} ${it.path} ${it.name}`, it]));
  const replacements = new Map<string, Found[]>();
  for (const { path, name, renamedTo } of steps) {
    const scaffold = byChange.get(`added ${path} ${name}`);
    const old = byChange.get(`removed ${path} ${renamedTo}`);
    if (!scaffold || !renamedTo) continue;
    replacements.set(`${path} ${name}`, old ? [] : [{ ...scaffold, name: renamedTo }]);
    const { after, noun = 'column' } = scaffold;
    const fact = { kind: 'replaced', noun, type: after } as const;
    if (old) replacements.set(`${path} ${renamedTo}`, [{ ...old, change: 'changed', fact, after }]);
  }
  return steps.flatMap((step) => replacements.get(`${step.path} ${step.name}`) ?? step);
}

/** One contract for each thing that happens to a name. A schema and its migration say it twice. */
function contractOf(steps: Found[]): DatabaseChange[] {
  const migrated = steps.filter(({ migrates }) => migrates);
  const all = migrated.length > 0 ? migrated : steps;
  const [first] = all;
  if (!first) return [];
  const { name, path, line, change, before, after, renamedTo, reversible } = first;
  const destructive = all.some((step) => step.destructive);
  const contract: DatabaseChange = {
    kind: 'database',
    name,
    path,
    line,
    change,
    surface: 'public',
    facts: all.map(({ fact }) => fact),
    breaking: all.some(({ breaking }) => breaking),
    destructive,
    // A schema has no steps to reverse; that only matters when data is lost.
    reversible: reversible ?? (destructive ? false : undefined),
    before,
    after,
    renamedTo,
  };
  return [contract];
}

export async function compareDatabase(survey: Survey): Promise<DatabaseChange[]> {
  const found = await survey.collect('database');
  const { added, removed, kept } = pairUp(
    found,
    (it) => `${normalized(it.name)} ${it.noun ?? normalized(Object.values(it.fact).join())}`,
  );
  // Deleting a migration undoes nothing; taking a table out of a schema does.
  const dropped = removed
    .filter(({ migrates, noun }) => !migrates && noun)
    .map((it) => ({ ...it, ...operation.drop(it.noun ?? '', it.name), columns: undefined }));
  const steps = [
    ...dropped,
    ...kept.flatMap(redefinition),
    ...withoutScaffolding(withoutSetUp(added)),
  ];
  return [...groupBy(steps, ({ change, name }) => `${change} ${name}`).values()].flatMap(
    contractOf,
  );
}
