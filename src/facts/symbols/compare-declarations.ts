import { isLocated, type Linker, type Located } from '../../languages/outline/linker.js';
import type { Declaration, Outline } from '../../languages/outline/outline.js';
import { isExported } from '../../languages/outline/members.js';
import { memoizeWeakly } from '../../languages/outline/weak-memo.js';
import { languageOf } from '../../languages/languages.js';
import { namesIn, type Field } from '../../languages/outline/types.js';
import { namedSupertypes, visibleFields } from './changed-symbols.js';
import { compareOverloads } from './compare-calls.js';
import { compareFields, compareTypes, type Flow } from './compare-types.js';
import { anyBreaks, type Comparison, type Difference } from './differences.js';
import { contractKindOf } from './drafts.js';
import type { Sides } from './sides.js';
import { ancestryOf, openTypeScope } from './type-scope.js';

/** The names of the types that a file's functions return and never take. */
const resultTypes = memoizeWeakly((outline: Outline) => {
  const offered = [...outline.declarations.values()].filter((each) => isExported(outline, each));
  const calls = offered.flatMap(({ overloads }) => overloads);
  const results = new Set(calls.flatMap(({ returns }) => namesIn(returns).map(({ name }) => name)));
  for (const { type } of calls.flatMap(({ parameters }) => parameters)) {
    for (const given of namesIn(type)) results.delete(given.name);
  }
  return results;
});

function flowOf(outline: Outline | undefined, name: string): Flow {
  if (/(Props|Options)$/.test(name)) return 'given';
  const isResult =
    outline && resultTypes(outline).has(name) && !/(Config|Settings|Params)$/.test(name);
  return isResult ? 'taken' : 'either';
}

function compareTraits(
  before: Declaration,
  after: Declaration,
  { rules }: Comparison,
): Difference[] {
  const changes = [
    { trait: 'abstract', breaksIfGained: true, breaksIfLost: false },
    { trait: 'final', breaksIfGained: true, breaksIfLost: false },
    { trait: 'property', breaksIfGained: true, breaksIfLost: true },
    { trait: 'static', breaksIfGained: rules.staticsNeedClass === true, breaksIfLost: true },
  ] as const;
  return changes.flatMap(({ trait, breaksIfGained, breaksIfLost }) => {
    const gained = after.traits.includes(trait);
    if (before.traits.includes(trait) === gained) return [];
    return { kind: 'trait', trait, gained, breaking: gained ? breaksIfGained : breaksIfLost };
  });
}

function compareRestrictions(
  { restriction: before }: Declaration,
  { restriction: after }: Declaration,
): Difference[] {
  const name = after || before;
  if (!name || (before && after)) return [];
  return [{ kind: 'restriction', name, gained: !before, breaking: !before }];
}

/** Fields that one side declares and the other inherits, or offers as a property, are on both. */
async function withInherited(
  linker: Linker,
  owner: Located,
  others: readonly Field[],
): Promise<{ fields: Field[]; unsure: boolean }> {
  const fields = [...owner.declaration.fields];
  const names = new Set(fields.map(({ name }) => name));
  let unsure = false;
  for (const other of others.filter(({ name, hidden }) => !hidden && !names.has(name))) {
    const place = await linker.member(owner, other.name);
    if (isLocated(place))
      fields.push(place.field ?? { ...other, hidden: place.declaration.visibility === 'private' });
    unsure ||= place === 'unknown';
  }
  return { fields, unsure };
}

function supertypeKeys({ supertypes }: Declaration): string {
  return supertypes
    .map(({ key }) => key)
    .sort()
    .join();
}

async function compareMembers(
  sides: Sides,
  old: Located,
  current: Located,
  comparison: Comparison,
): Promise<Difference[]> {
  const [before, after] = [old.declaration, current.declaration];
  const olds = await withInherited(sides.base, old, after.fields);
  const news = await withInherited(sides.head, current, before.fields);
  const rebased = supertypeKeys(before) !== supertypeKeys(after);
  const { typing } = comparison.rules;
  const isEnum = after.traits.includes('enum');
  const constructed = [before, after].every(({ traits }) => traits.includes('record')) && !isEnum;
  const flow =
    typing === 'structural' && constructed
      ? flowOf(await sides.head.codebase.outline(current.path), after.name)
      : 'either';
  const overridden = typing === 'advisory' && !constructed && !isEnum;
  const rules = {
    prefix: '',
    flow,
    open: after.traits.includes('open') || (news.unsure && (rebased || overridden)),
    wasOpen: olds.unsure && rebased,
    constructed,
    exhaustive: [before, after].every(({ traits }) => traits.includes('exhaustive')),
  };
  const found = compareFields(olds.fields, news.fields, rules, comparison);
  if (anyBreaks(found)) return found;

  if (before.traits.includes('positional') && !rebased) {
    const [oldNames, names] = [visibleFields(before), visibleFields(after)];
    const moved = oldNames.filter((name, index) => names.includes(name) && names[index] !== name);
    for (const name of moved) found.push({ kind: 'reordered', name, breaking: true });
  }
  if (before.traits.includes('exhaustive') && !rules.exhaustive && !anyBreaks(found))
    found.push({ kind: 'unlistable', isEnum, breaking: true });
  return found;
}

async function compareSupertypes(
  sides: Sides,
  old: Located,
  current: Located,
  { rules, before }: Comparison,
): Promise<Difference[]> {
  if (supertypeKeys(old.declaration) === supertypeKeys(current.declaration)) return [];
  const [olds, news] = [namedSupertypes(old.declaration), namedSupertypes(current.declaration)];
  const { ancestors } = await ancestryOf(sides.head, current);
  const gone = olds.filter(({ name }) => !ancestors.has(before.newName(name)));
  const come = news.filter(({ name }) => !olds.some((type) => before.newName(type.name) === name));
  // With a new supertype in its place, what callers relied on may still be inherited.
  const breaking =
    rules.typing === 'nominal' && (come.length === 0 || rules.inheritance === 'implements');

  function differences(types: { text: string }[], gained: boolean): Difference[] {
    const listed = (gained ? current : old).declaration.signature.split(' implements ')[1];
    return types.map(({ text: name }) => {
      const relation = rules.inheritance ?? (listed?.includes(name) ? 'implements' : 'extends');
      return { kind: 'supertype', relation, name, gained, breaking: breaking && !gained };
    });
  }
  return [...differences(gone, false), ...differences(come, true)];
}

function compareValues(
  before: Declaration,
  after: Declaration,
  comparison: Comparison,
): Difference[] {
  const slot =
    after.kind === 'type'
      ? ({ kind: 'redefined', flow: 'either' } as const)
      : ({ kind: 'value-retyped', flow: 'taken' } as const);
  const found = compareTypes(before.type, after.type, slot, comparison);
  if (!before.value || !after.value || before.value.key === after.value.key) return found;
  const values = { before: before.value.text, after: after.value.text };
  // The values say all that the change of their type would.
  return [{ kind: 'value-changed', ...values, breaking: anyBreaks(found) }];
}

function compareKinds(before: Declaration, after: Declaration): Difference[] | undefined {
  const [old, current] = [contractKindOf(before), contractKindOf(after)];
  if (old === current) return undefined;
  // A constant may hold a function or a class, unless it is plainly a literal.
  const literal = [before, after].some(({ value }) => value !== undefined);
  if ([old, current].includes('constant') && !literal) return [];
  const breaking = literal || (current === 'type' && !after.traits.includes('alias'));
  return [{ kind: 'kind-changed', before: old, after: current, breaking }];
}

/** What a caller could notice between two versions of a declaration. */
export async function compareDeclarations(
  sides: Sides,
  old: Located,
  current: Located,
  newNames: ReadonlyMap<string, string>,
): Promise<Difference[]> {
  const [before, after] = [old.declaration, current.declaration];
  const rules = languageOf(current.path)?.types;
  const kinds = compareKinds(before, after);
  if (kinds || !rules) return kinds ?? [];
  const comparison: Comparison = {
    rules,
    before: await openTypeScope(sides.base, old, after, (name) => newNames.get(name) ?? name),
    after: await openTypeScope(sides.head, current, before, (name) => name),
    depth: 0,
    compareOverloads,
  };
  if (before.traits.includes('alias') !== after.traits.includes('alias')) {
    return [{ kind: 'alias-toggled', breaking: false }];
  }

  const required = after.typeParameters.filter(({ optional }) => !optional).length;
  const generics = after.typeParameters.slice(before.typeParameters.length, required);
  const stated = after.kind === 'type' || rules.typing === 'nominal';
  return [
    ...compareOverloads(before.overloads, after.overloads, comparison),
    ...compareTraits(before, after, comparison),
    ...compareRestrictions(before, after),
    ...compareValues(before, after, comparison),
    ...(await compareMembers(sides, old, current, comparison)),
    ...(await compareSupertypes(sides, old, current, comparison)),
    ...generics.map(({ name }): Difference => ({
      kind: 'type-parameter-added',
      name,
      breaking: stated && !rules.rawTypes,
    })),
  ];
}
