import { isLocated, type Linker, type Located } from '../../languages/outline/linker.js';
import type { Declaration, Outline, Trait } from '../../languages/outline/outline.js';
import { isExported } from '../../languages/outline/members.js';
import { memoizeWeakly } from '../../languages/outline/weak-memo.js';
import { readerFor } from '../../languages/outline/readers.js';
import { namesIn, type Field, type Type } from '../../languages/outline/types.js';
import { compareOverloads } from './compare-calls.js';
import { compareFields, compareTypes, type Flow, type Slot } from './compare-types.js';
import { code, type Comparison, type Difference } from './differences.js';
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
  const changes: { trait: Trait; word: string; breaksIfGained: boolean; breaksIfLost: boolean }[] =
    [
      { trait: 'abstract', word: 'abstract', breaksIfGained: true, breaksIfLost: false },
      { trait: 'final', word: 'final', breaksIfGained: true, breaksIfLost: false },
      { trait: 'property', word: 'a property', breaksIfGained: true, breaksIfLost: true },
      {
        trait: 'static',
        word: 'static',
        breaksIfGained: rules.staticsNeedClass === true,
        breaksIfLost: true,
      },
    ];
  return changes.flatMap(({ trait, word, breaksIfGained, breaksIfLost }) => {
    const gained = after.traits.includes(trait);
    if (before.traits.includes(trait) === gained) return [];
    return {
      verb: `is ${gained ? 'now' : 'no longer'} ${word}`,
      breaking: gained ? breaksIfGained : breaksIfLost,
    };
  });
}

function compareRestrictions(
  { restriction: before }: Declaration,
  { restriction: after }: Declaration,
): Difference[] {
  if (after && !before) return [{ verb: 'is now', object: code(after), breaking: true }];
  return before && !after ? [{ verb: 'is no longer', object: code(before), breaking: false }] : [];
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

  if (before.traits.includes('positional') && !rebased && !found.some(({ breaking }) => breaking)) {
    const names = after.fields.filter(({ hidden }) => !hidden).map(({ name }) => name);
    const moved = before.fields
      .filter(({ hidden }) => !hidden)
      .filter(({ name }, index) => names.includes(name) && names[index] !== name);
    found.push(
      ...moved.map(({ name }) => ({
        verb: 'changes the position of',
        object: code(name),
        breaking: true,
      })),
    );
  }
  if (
    before.traits.includes('exhaustive') &&
    !after.traits.includes('exhaustive') &&
    !found.some(({ breaking }) => breaking)
  ) {
    found.push({
      verb: `can no longer be ${isEnum ? 'matched' : 'built'} by listing its members`,
      breaking: true,
    });
  }
  return found;
}

async function compareSupertypes(
  sides: Sides,
  old: Located,
  current: Located,
  { rules, before }: Comparison,
): Promise<Difference[]> {
  if (supertypeKeys(old.declaration) === supertypeKeys(current.declaration)) return [];
  const [olds, news] = [old, current].map(({ declaration }) =>
    declaration.supertypes.flatMap((type) => (type.form === 'named' ? type : [])),
  );
  const { ancestors } = await ancestryOf(sides.head, current);
  const gone = olds?.filter(({ name }) => !ancestors.has(before.newName(name))) ?? [];
  const come =
    news?.filter(({ name }) => !olds?.some((type) => before.newName(type.name) === name)) ?? [];
  // With a new supertype in its place, what callers relied on may still be inherited.
  const breaking =
    rules.typing === 'nominal' && (come.length === 0 || rules.inheritance === 'implements');

  function verbIn({ declaration }: Located, supertype: string): string {
    const implemented = declaration.signature.split(' implements ')[1]?.includes(supertype);
    return rules.inheritance ?? (implemented ? 'implements' : 'extends');
  }

  return [
    ...gone.map(({ text }) => ({
      verb: `no longer ${verbIn(old, text)}`,
      object: code(text),
      breaking,
    })),
    ...come.map(({ text }) => ({
      verb: `now ${verbIn(current, text)}`,
      object: code(text),
      breaking: false,
    })),
  ];
}

function redefined(before: { text: string }, after: { text: string }): ReturnType<Slot['tell']> {
  if (Math.max(before.text.length, after.text.length) > 60)
    return { verb: 'changes its definition' };
  return { verb: `changes from ${code(before.text)} to ${code(after.text)}` };
}

function retypedValue(before: Type, after: Type): ReturnType<Slot['tell']> {
  if (Math.max(before.text.length, after.text.length) > 60) return { verb: 'changes its type' };
  return { verb: `changes type from ${code(before.text)} to ${code(after.text)}` };
}

function compareValues(
  before: Declaration,
  after: Declaration,
  comparison: Comparison,
): Difference[] {
  const flow = after.kind === 'type' ? 'either' : 'taken';
  const found = compareTypes(
    before.type,
    after.type,
    { name: '', flow, tell: after.kind === 'type' ? redefined : retypedValue },
    comparison,
  );
  if (!before.value || !after.value || before.value.key === after.value.key) return found;
  const told =
    Math.max(before.value.text.length, after.value.text.length) > 60
      ? { verb: 'changes its value' }
      : redefined(before.value, after.value);
  // The values say all that the change of their type would.
  return [{ ...told, breaking: found.some(({ breaking }) => breaking) }];
}

function compareKinds(before: Declaration, after: Declaration): Difference[] | undefined {
  const [old, current] = [before, after].map(({ kind }) => (kind === 'method' ? 'function' : kind));
  if (old === current) return undefined;
  // A constant may hold a function or a class, unless it is plainly a literal.
  const literal = [before, after].some(({ value }) => value !== undefined);
  if ([old, current].includes('constant') && !literal) return [];
  const verb = `is now a ${current} instead of a ${old}`;
  return [{ verb, breaking: literal || (current === 'type' && !after.traits.includes('alias')) }];
}

/** What a caller could notice between two versions of a declaration. */
export async function compareDeclarations(
  sides: Sides,
  old: Located,
  current: Located,
  newName: (name: string) => string,
): Promise<Difference[]> {
  const [before, after] = [old.declaration, current.declaration];
  const rules = readerFor(current.path)?.types;
  const kinds = compareKinds(before, after);
  if (kinds || !rules) return kinds ?? [];
  const comparison: Comparison = {
    rules,
    before: await openTypeScope(sides.base, old, after, newName),
    after: await openTypeScope(sides.head, current, before, (name) => name),
    depth: 0,
  };
  if (before.traits.includes('alias') !== after.traits.includes('alias')) {
    return [{ verb: 'changes its definition', breaking: false }];
  }

  const [required = 0, nowRequired = 0] = [before, after].map(
    ({ typeParameters }) => typeParameters.filter(({ optional }) => !optional).length,
  );
  const generics = after.typeParameters.slice(
    before.typeParameters.length,
    Math.max(required, nowRequired),
  );
  const stated = after.kind === 'type' || rules.typing === 'nominal';
  return [
    ...compareOverloads(before.overloads, after.overloads, comparison),
    ...compareTraits(before, after, comparison),
    ...compareRestrictions(before, after),
    ...compareValues(before, after, comparison),
    ...(await compareMembers(sides, old, current, comparison)),
    ...(await compareSupertypes(sides, old, current, comparison)),
    ...generics.map(({ name }) => ({
      verb: 'now takes the type parameter',
      object: code(name),
      breaking: stated && !rules.rawTypes,
    })),
  ];
}
