import { alternativesOf, type Field, type Type } from '../../languages/outline/types.js';

import { anyBreaks, type Comparison, type Difference, type Replaced } from './differences.js';
import { expand, isLocal, TypeRelation } from './type-relation.js';

/** Whether callers give values of a type, get them, or may do both. */
export type Flow = 'given' | 'taken' | 'either';

/** Where a type stands. A result, and the declaration itself, have no name. */
type Slot = Replaced & { flow: Flow; name?: string };

/** Whether the new type fails callers. `undefined` when the two are interchangeable. */
function breaks(
  before: Type,
  after: Type,
  flow: Flow,
  comparison: Comparison,
): boolean | undefined {
  const { rules } = comparison;
  const forward = new TypeRelation(comparison.before, comparison.after, rules);
  const backward = new TypeRelation(comparison.after, comparison.before, rules);
  const [widened, narrowed] = [
    forward.assignable(before, after),
    backward.assignable(after, before),
  ];
  if (widened && narrowed) return undefined;
  // An annotation that nothing enforces breaks callers only when it has nothing in common with the old one.
  if (rules.typing === 'advisory') {
    const overlapping = alternativesOf(before).some(
      (type) => forward.assignable(type, after) !== false && type.key !== 'None',
    );
    return widened === false && narrowed === false && !overlapping;
  }
  if (flow === 'either' && rules.typing === 'nominal')
    return widened === false || narrowed === false;
  return flow === 'taken' ? narrowed === false : widened === false;
}

function caseDifferences(before: Type, after: Type, slot: Slot, breaking: boolean): Difference[] {
  const [old, current] = [alternativesOf(before), alternativesOf(after)];
  const gone = old.filter(({ key }) => !current.some((type) => type.key === key));
  const come = current.filter(({ key }) => !old.some((type) => type.key === key));
  const differing = [...gone, ...come];
  const isSwap = gone.length > 0 && come.length > 0;
  if (gone.length === old.length || differing.some(({ text }) => text.length > 40)) return [];
  if (isSwap && differing.some(({ form }) => form !== 'literal')) return [];

  const taken = slot.flow === 'taken';
  const { name } = slot;
  const of = name ? { name } : (taken && 'result') || 'type';
  function differences(types: Type[], gained: boolean): Difference[] {
    return types.map(({ text }) => ({
      kind: 'case',
      value: text,
      of,
      gained,
      breaking: breaking && taken === gained,
      [gained ? 'added' : 'removed']: name ? undefined : text,
    }));
  }
  return [...differences(gone, false), ...differences(come, true)];
}

export function compareTypes(
  before: Type | undefined,
  after: Type | undefined,
  slot: Slot,
  comparison: Comparison,
): Difference[] {
  if (!before || !after) return [];
  const { rules, depth } = comparison;
  const local = isLocal(before, comparison.before);
  const sameName = before.key === after.key;
  if (depth > 3 || (sameName && !local && before.form !== 'object')) return [];

  const deeper = { ...comparison, depth: depth + 1 };
  const oldShape = expand(before, comparison.before, rules) ?? before;
  const newShape = expand(after, comparison.after, rules) ?? after;
  if (sameName && before.form === 'named' && oldShape === before) return [];
  // A type that both sides export has a contract of its own.
  const ownContract =
    before.form === 'named' &&
    after.form === 'named' &&
    comparison.before.newName(before.name) === after.name &&
    !local;
  if (!ownContract && oldShape.form === 'object' && newShape.form === 'object') {
    const rebased =
      oldShape.key.split('}').at(-1) !== newShape.key.split('}').at(-1) ||
      (!sameName && before.form === 'named');
    const unsure = rebased || [...oldShape.fields, ...newShape.fields].some(({ type }) => !type);
    const fields = {
      prefix: slot.flow === 'given' && depth === 0 ? '' : (slot.name ?? ''),
      flow: slot.flow,
      open: newShape.open && unsure,
      wasOpen: oldShape.open && unsure,
      constructed: true,
    };
    const found = compareFields(oldShape.fields, newShape.fields, fields, deeper);
    if (slot.flow !== 'taken' || slot.name) return found;
    return found.map((each) => ({ ...each, kind: 'in-result', fact: each }));
  }
  if (sameName) return compareTypes(oldShape, newShape, slot, deeper);

  const breaking = breaks(before, after, slot.flow, comparison);
  if (breaking === undefined) return [];
  const cases = caseDifferences(before, after, slot, breaking);
  if (cases.length > 0 && anyBreaks(cases) === breaking) return cases;
  return [{ ...slot, before: before.text, after: after.text, breaking }];
}

interface FieldRules {
  prefix: string;
  flow: Flow;
  /** A field that is not listed may exist all the same. */
  open: boolean;
  /** A field that is new to the list may have been there before. */
  wasOpen: boolean;
  /** Callers build the value field by field. */
  constructed: boolean;
  /** Callers may list every field or case, so a new one breaks them. */
  exhaustive?: boolean;
}

function compareField(
  old: Field,
  current: Field,
  name: string,
  rules: FieldRules,
  comparison: Comparison,
): Difference[] {
  const found: Difference[] = [];
  if (old.optional && !current.optional && rules.constructed) {
    const breaking = rules.flow !== 'taken';
    found.push({ kind: breaking ? 'required' : 'always-present', name, breaking });
  } else if (!old.optional && current.optional && rules.constructed) {
    const breaking = rules.flow === 'taken';
    found.push({ kind: breaking ? 'maybe-absent' : 'optional', name, breaking });
  }
  if (old.value && current.value && old.value.key !== current.value.key) {
    const values = { before: old.value.text, after: current.value.text };
    found.push({ kind: 'field-value-changed', name, ...values, breaking: false });
  }
  const [before, after] = [old.type, current.type];
  const isCalled =
    rules.flow !== 'given' &&
    comparison.rules.typing === 'structural' &&
    !/^on[A-Z]/.test(old.name);
  if (
    isCalled &&
    before?.form === 'function' &&
    after?.form === 'function' &&
    before.key !== after.key
  ) {
    const method = { kind: 'in-method', name: old.name === '()' ? old.name : name } as const;
    const calls = comparison.compareOverloads(before.overloads, after.overloads, comparison);
    return [...found, ...calls.map((fact) => ({ ...method, fact, breaking: fact.breaking }))];
  }
  const slot = { kind: 'retyped', name, flow: rules.flow } as const;
  return [...found, ...compareTypes(before, after, slot, comparison)];
}

export function compareFields(
  before: readonly Field[],
  after: readonly Field[],
  rules: FieldRules,
  comparison: Comparison,
): Difference[] {
  const oldNames = new Set(before.map(({ name }) => name));
  const news = new Map(after.map((field) => [field.name, field]));
  const found: Difference[] = [];

  function label({ name }: Field): string {
    return rules.prefix ? `${rules.prefix}.${name}` : name;
  }

  for (const old of before.filter(({ hidden }) => !hidden)) {
    const current = news.get(old.name);
    const name = label(old);
    const member = old.name;
    if (current && (!current.hidden || comparison.rules.typing === 'advisory')) {
      const changes = current.hidden ? [] : compareField(old, current, name, rules, comparison);
      found.push(...changes.map((each) => ({ ...each, member })));
    } else if (rules.open && !current) {
      found.push({ kind: 'field-unlisted', name, breaking: false, member });
    } else {
      const lost = rules.flow === 'given' ? 'input-removed' : 'field-removed';
      const kind = current ? 'field-hidden' : lost;
      found.push({ kind, name, breaking: true, removed: name, member });
    }
  }
  for (const field of after.filter(({ hidden, name }) => !hidden && !oldNames.has(name))) {
    const name = label(field);
    const required =
      rules.constructed && !field.optional && rules.flow !== 'taken' && !rules.wasOpen;
    const optional = rules.flow === 'given' ? 'input-added' : 'field-added';
    found.push({
      kind: required ? 'required' : optional,
      name,
      breaking: required || rules.exhaustive === true,
      reach: rules.exhaustive ? 'listing' : undefined,
      added: name,
    });
  }
  return found;
}
