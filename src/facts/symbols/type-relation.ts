import type { Declaration } from '../../languages/outline/outline.js';
import type { KnownType, TypeRules } from '../../languages/outline/reader.js';
import {
  alternativesOf,
  namedType,
  objectType,
  type Callable,
  type NamedType,
  type Type,
} from '../../languages/outline/types.js';

/** `undefined` when only the language's own type checker could tell. */
export type Verdict = boolean | undefined;

/** What one side of a change says about a named type. */
export interface TypeFacts {
  declaration?: Declaration;
  /** Only its own file can name it, so a change to it shows only in those that use it. */
  local: boolean;
  ancestors: Set<string>;
  complete: boolean;
}

export interface TypeScope {
  factsOf: (name: string) => TypeFacts | undefined;
  parameters: readonly string[];
  /** The name that a type of this side has after the change. */
  newName: (name: string) => string;
}

export interface Scoped {
  type: Type;
  scope: TypeScope;
}

export function every(verdicts: Verdict[]): Verdict {
  if (verdicts.includes(false)) return false;
  return verdicts.includes(undefined) ? undefined : true;
}

function some(verdicts: Verdict[]): Verdict {
  if (verdicts.includes(true)) return true;
  return verdicts.includes(undefined) ? undefined : false;
}

const deepest = 6;

/** What a name stands for, where the language looks through names. */
export function expand({ type, scope }: Scoped, rules: TypeRules): Type | undefined {
  const declaration = type.form === 'named' ? scope.factsOf(type.name)?.declaration : undefined;
  if (declaration?.kind !== 'type') return undefined;
  if (declaration.traits.includes('alias'))
    return declaration.typeParameters.length > 0 ? undefined : declaration.type;
  if (rules.typing !== 'structural' || !declaration.traits.includes('record')) return undefined;
  const open = declaration.traits.includes('open') || declaration.supertypes.length > 0;
  return objectType(declaration.fields, open, type.text);
}

export function isLocal({ type, scope }: Scoped): boolean {
  return type.form === 'named' && scope.factsOf(type.name)?.local === true;
}

/** Whether every value of `from` serves where a `to` is wanted. */
export function assignable(
  from: Scoped,
  to: Scoped,
  rules: TypeRules,
  depth = 0,
  behind?: string,
): Verdict {
  const [source, target] = [from.type, to.type];

  function inner(a: Type, b: Type, holder?: string): Verdict {
    return assignable({ ...from, type: a }, { ...to, type: b }, rules, depth + 1, holder);
  }

  // Where types are nominal, a list of strings is no list of anything.
  const invariant = behind !== undefined && behind !== '()' && rules.typing === 'nominal';
  if (target.form === 'named' && rules.universal.includes(target.name) && !invariant) return true;
  if (source.key === target.key && !isLocal(from)) return true;
  if (depth > deepest) return source.key === target.key || undefined;
  if (source.form === 'union') return every(source.members.map((member) => inner(member, target)));

  const sameName =
    source.form === 'named' &&
    target.form === 'named' &&
    from.scope.newName(source.name) === to.scope.newName(target.name);
  if (!sameName || isLocal(from)) {
    const listed = alternativesOf(target).some(({ key }) => key === source.key) && !isLocal(from);
    if (listed) return true;
    const [wider, narrower] = [expand(from, rules), expand(to, rules)];
    if (wider || narrower) return inner(wider ?? source, narrower ?? target);
  }
  if (target.form === 'union') {
    const coversBoolean = source.key === 'boolean' && /(^|\|)false\|.*\btrue\b/.test(target.key);
    return coversBoolean || some(target.members.map((member) => inner(source, member)));
  }
  if (source.form === 'opaque' || target.form === 'opaque') return undefined;
  if (source.form === 'literal') {
    return target.form === 'literal' ? false : inner(namedType([source.primitive]), target);
  }
  if (source.form === 'named' && target.form === 'named') {
    return namedAssignable(
      { ...from, type: source },
      { ...to, type: target },
      rules,
      inner,
      behind,
    );
  }
  if (source.form === 'object' && target.form === 'object') {
    return every(
      target.fields.map((wanted) => {
        const given = source.fields.find(({ name }) => name === wanted.name);
        if (!given) return wanted.optional || (source.open ? undefined : false);
        if (given.optional && !wanted.optional) return false;
        return given.type && wanted.type ? inner(given.type, wanted.type) : true;
      }),
    );
  }
  if (source.form === 'function' && target.form === 'function') {
    const [given, wanted] = [source.overloads, target.overloads];
    if (!given[0] || !wanted[0] || given.length + wanted.length > 2) return undefined;
    return callableAssignable(given[0], wanted[0], rules, inner, (a, b) =>
      assignable({ ...to, type: a }, { ...from, type: b }, rules, depth + 1),
    );
  }
  return mixedForms(from, to);
}

/** A primitive is no object, function or literal; of any other name there is no telling. */
function mixedForms(from: Scoped, to: Scoped): Verdict {
  const named = [from.type, to.type].find((type) => type.form === 'named');
  if (!named) return to.type.form === 'literal' ? false : undefined;
  if (to.type.form === 'object' && to.type.fields.every(({ optional }) => optional))
    return undefined;
  const primitive =
    /^(string|number|boolean|bigint|null|undefined|void|str|int|float|bool|None)$/.test(named.key);
  return primitive ? false : undefined;
}

type Relate = (from: Type, to: Type, behind?: string) => Verdict;

function callableAssignable(
  given: Callable,
  wanted: Callable,
  rules: TypeRules,
  forward: Relate,
  backward: Relate,
): Verdict {
  const exact = rules.typing === 'nominal';
  if (exact && given.parameters.length !== wanted.parameters.length) return false;
  const parameters = given.parameters.map((parameter, index) => {
    const offered = wanted.parameters[index];
    if (parameter.rest || wanted.parameters.at(-1)?.rest)
      return parameter.type?.key === offered?.type?.key || undefined;
    if (!offered) return parameter.optional;
    return parameter.type && offered.type ? backward(offered.type, parameter.type) : true;
  });
  const ignored = !given.returns || !wanted.returns || (!exact && wanted.returns.key === 'void');
  return every([
    ...parameters,
    ignored || (given.returns && wanted.returns && forward(given.returns, wanted.returns)),
  ]);
}

function namedAssignable(
  from: { type: NamedType; scope: TypeScope },
  to: { type: NamedType; scope: TypeScope },
  rules: TypeRules,
  inner: Relate,
  behind: string | undefined,
): Verdict {
  const positions = [from, to].map(({ type, scope }) => scope.parameters.indexOf(type.name));
  if (positions.some((position) => position >= 0))
    return positions[0] === positions[1] || undefined;

  const [given, wanted] = [from.type.arguments, to.type.arguments];
  if (from.scope.newName(from.type.name) === to.scope.newName(to.type.name)) {
    if (given.length !== wanted.length) return to.type.name === '()' ? false : undefined;
    const verdict = every(
      given.map((type, index) => inner(type, wanted[index] ?? type, to.type.name)),
    );
    // How a generic type of the project uses its arguments is its own affair.
    const transparent =
      rules.typing === 'nominal' ||
      /^(Array|ReadonlyArray|Promise|Set|Map|Record|list|set|dict)$/.test(to.type.name);
    return verdict === false && !transparent ? undefined : verdict;
  }
  if (from.scope.factsOf(from.type.name)?.ancestors.has(to.type.name)) return true;
  return rules.converts(known(from), known(to), behind);
}

function known({ type, scope }: { type: NamedType; scope: TypeScope }): KnownType {
  const facts = scope.factsOf(type.name);
  return { type, declaration: facts?.declaration, complete: facts?.complete ?? false };
}
