import { alternativesOf, type Field, type Type } from '../../languages/outline/types.js';
import { compareOverloads } from './compare-calls.js';
import { code, type Comparison, type Difference } from './differences.js';
import { assignable, expand, isLocal, type Verdict } from './type-relation.js';

/** Whether callers give values of a type, get them, or may do both. */
export type Flow = 'given' | 'taken' | 'either';

export interface Slot {
  /** Empty for a result, or for the declaration itself. */
  name: string;
  flow: Flow;
  /** Words a change of the whole type. */
  tell: (before: Type, after: Type) => Pick<Difference, 'verb' | 'object'>;
}

function breaks(flow: Flow, widened: Verdict, narrowed: Verdict, { rules }: Comparison): boolean {
  // An annotation that nothing enforces breaks callers only when it has nothing in common with the old one.
  if (rules.typing === 'advisory') return widened === false && narrowed === false;
  if (flow === 'either' && rules.typing === 'nominal')
    return widened === false || narrowed === false;
  return flow === 'taken' ? narrowed === false : widened === false;
}

function caseDifferences(before: Type, after: Type, slot: Slot, breaking: boolean): Difference[] {
  const [old, current] = [alternativesOf(before), alternativesOf(after)];
  const gone = old.filter(({ key }) => !current.some((type) => type.key === key));
  const come = current.filter(({ key }) => !old.some((type) => type.key === key));
  const isPlain = [...gone, ...come].every(({ text }) => text.length <= 40);
  if (gone.length === old.length || !isPlain) return [];
  if (
    gone.length > 0 &&
    come.length > 0 &&
    ![...gone, ...come].every(({ form }) => form === 'literal')
  )
    return [];

  const taken = slot.flow === 'taken';
  const verb = slot.name ? `lets ${code(slot.name)} be` : (taken && 'returns') || 'allows';
  return [
    ...gone.map(({ text }) => ({
      verb: `no longer ${verb}`,
      object: code(text),
      breaking: breaking && !taken,
      removed: slot.name ? undefined : text,
    })),
    ...come.map(({ text }) => ({
      verb: `now also ${verb}`,
      object: code(text),
      breaking: breaking && taken,
      added: slot.name ? undefined : text,
    })),
  ];
}

export function compareTypes(
  before: Type | undefined,
  after: Type | undefined,
  slot: Slot,
  comparison: Comparison,
): Difference[] {
  if (!before || !after) return [];
  const { rules, depth } = comparison;
  const [old, current] = [
    { type: before, scope: comparison.before },
    { type: after, scope: comparison.after },
  ];
  const sameName = before.key === after.key;
  if (depth > 3 || (sameName && !isLocal(old) && before.form !== 'object')) return [];

  const deeper = { ...comparison, depth: depth + 1 };
  const [oldShape, newShape] = [expand(old, rules) ?? before, expand(current, rules) ?? after];
  if (sameName && before.form === 'named' && oldShape === before) return [];
  // A type that both sides export has a contract of its own.
  const ownContract =
    before.form === 'named' &&
    after.form === 'named' &&
    comparison.before.newName(before.name) === after.name &&
    !isLocal(old);
  if (!ownContract && oldShape.form === 'object' && newShape.form === 'object') {
    const rebased =
      oldShape.key.split('}').at(-1) !== newShape.key.split('}').at(-1) ||
      (!sameName && before.form === 'named');
    const untyped =
      newShape.fields.some(({ type }) => !type) || oldShape.fields.some(({ type }) => !type);
    const open = newShape.open && (rebased || untyped);
    const wasOpen = oldShape.open && (rebased || untyped);
    const fields = {
      prefix: slot.flow === 'given' && depth === 0 ? '' : slot.name,
      flow: slot.flow,
      open,
      wasOpen,
      constructed: true,
    };
    const found = compareFields(oldShape.fields, newShape.fields, fields, deeper);
    if (slot.flow !== 'taken' || slot.name) return found;
    return found.map((each) => ({ ...each, verb: `returns a value that ${each.verb}` }));
  }
  if (sameName) return compareTypes(oldShape, newShape, slot, deeper);

  const widened = assignable(old, current, rules);
  const narrowed = assignable(current, old, rules);
  if (widened && narrowed) return [];
  const overlapping = alternativesOf(before).some(
    (type) => assignable({ ...old, type }, current, rules) !== false && type.key !== 'None',
  );
  const breaking =
    breaks(slot.flow, widened, narrowed, comparison) &&
    !(rules.typing === 'advisory' && overlapping);
  const cases = caseDifferences(before, after, slot, breaking);
  if (cases.length > 0 && cases.some((each) => each.breaking) === breaking) return cases;
  return [{ ...slot.tell(before, after), breaking }];
}

/** Long types are not spelled out: the signatures beside the sentence hold them. */
export function retyped(name: string): Slot['tell'] {
  return (before, after) => {
    if (Math.max(before.text.length, after.text.length) > 60)
      return { verb: 'changes the type of', object: code(name) };
    return { verb: `changes ${code(name)} from ${code(before.text)} to ${code(after.text)}` };
  };
}

export interface FieldRules {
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
    found.push({
      verb: breaking ? 'now requires' : 'now always has',
      object: code(name),
      breaking,
    });
  } else if (!old.optional && current.optional && rules.constructed) {
    found.push({
      verb: rules.flow === 'taken' ? 'may now lack' : 'no longer requires',
      object: code(name),
      breaking: rules.flow === 'taken',
    });
  }
  if (old.value && current.value && old.value.key !== current.value.key) {
    found.push({
      verb: `changes ${code(name)} from ${code(old.value.text)} to ${code(current.value.text)}`,
      breaking: false,
    });
  }
  const { type: before } = old;
  const { type: after } = current;
  const isMethod =
    before?.form === 'function' && after?.form === 'function' && before.key !== after.key;
  if (
    isMethod &&
    rules.flow !== 'given' &&
    comparison.rules.typing === 'structural' &&
    !/^on[A-Z]/.test(old.name)
  ) {
    const subject = old.name === '()' ? 'its call signature' : code(name);
    const calls = compareOverloads(before.overloads, after.overloads, comparison);
    return [
      ...found,
      ...calls.map((each) => ({
        verb: `changes ${subject}, which ${each.verb}`,
        object: each.object,
        breaking: each.breaking,
      })),
    ];
  }
  return [
    ...found,
    ...compareTypes(before, after, { name, flow: rules.flow, tell: retyped(name) }, comparison),
  ];
}

export function compareFields(
  before: readonly Field[],
  after: readonly Field[],
  rules: FieldRules,
  comparison: Comparison,
): Difference[] {
  const [olds, news] = [before, after].map(
    (fields) => new Map(fields.map((field) => [field.name, field])),
  );
  const found: Difference[] = [];

  function label({ name }: Field): string {
    return rules.prefix ? `${rules.prefix}.${name}` : name;
  }

  for (const old of before.filter(({ hidden }) => !hidden)) {
    const current = news?.get(old.name);
    const name = label(old);
    const member = old.name;
    if (current && (!current.hidden || comparison.rules.typing === 'advisory')) {
      const changes = current.hidden ? [] : compareField(old, current, name, rules, comparison);
      found.push(...changes.map((each) => ({ ...each, member })));
    } else if (rules.open && !current) {
      found.push({ verb: 'no longer lists', object: code(name), breaking: false, member });
    } else {
      const verb = rules.flow === 'given' ? 'no longer takes' : 'no longer has';
      found.push({
        verb: current ? 'hides' : verb,
        object: code(name),
        breaking: true,
        removed: name,
        member,
      });
    }
  }
  for (const field of after.filter(({ hidden, name }) => !hidden && !olds?.has(name))) {
    const name = label(field);
    const required =
      rules.constructed && !field.optional && rules.flow !== 'taken' && !rules.wasOpen;
    const optional = rules.flow === 'given' ? 'now accepts' : 'gains';
    found.push({
      verb: required ? 'now requires' : optional,
      object: code(name),
      breaking: required || rules.exhaustive === true,
      reach: rules.exhaustive ? 'listing' : undefined,
      added: name,
    });
  }
  return found;
}
