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

function every(verdicts: Verdict[]): Verdict {
  if (verdicts.includes(false)) return false;
  return verdicts.includes(undefined) ? undefined : true;
}

function some(verdicts: Verdict[]): Verdict {
  if (verdicts.includes(true)) return true;
  return verdicts.includes(undefined) ? undefined : false;
}

const deepest = 6;

/** What a name stands for, where the language looks through names. */
export function expand(type: Type, scope: TypeScope, rules: TypeRules): Type | undefined {
  const declaration = type.form === 'named' ? scope.factsOf(type.name)?.declaration : undefined;
  if (declaration?.kind !== 'type') return undefined;
  if (declaration.traits.includes('alias'))
    return declaration.typeParameters.length > 0 ? undefined : declaration.type;
  if (rules.typing !== 'structural' || !declaration.traits.includes('record')) return undefined;
  const open = declaration.traits.includes('open') || declaration.supertypes.length > 0;
  return objectType(declaration.fields, open, type.text);
}

export function isLocal(type: Type, scope: TypeScope): boolean {
  return type.form === 'named' && scope.factsOf(type.name)?.local === true;
}

/** Relates the types of one side of a change to those of the other. */
export class TypeRelation {
  constructor(
    private readonly from: TypeScope,
    private readonly to: TypeScope,
    private readonly rules: TypeRules,
    private readonly depth = 0,
  ) {}

  /** Whether every value of `source` serves where a `target` is wanted. */
  assignable(source: Type, target: Type, behind?: string): Verdict {
    const { from, to, rules, depth } = this;
    const local = isLocal(source, from);
    // Where types are nominal, a list of strings is no list of anything.
    const invariant = behind !== undefined && behind !== '()' && rules.typing === 'nominal';
    if (target.form === 'named' && rules.universal.includes(target.name) && !invariant) return true;
    if (source.key === target.key && !local) return true;
    if (depth > deepest) return source.key === target.key || undefined;
    const inner = new TypeRelation(from, to, rules, depth + 1);
    if (source.form === 'union')
      return every(source.members.map((member) => inner.assignable(member, target)));

    if (local || !this.#sameName(source, target)) {
      if (!local && alternativesOf(target).some(({ key }) => key === source.key)) return true;
      const [wider, narrower] = [expand(source, from, rules), expand(target, to, rules)];
      if (wider || narrower) return inner.assignable(wider ?? source, narrower ?? target);
    }
    if (target.form === 'union') {
      const coversBoolean = source.key === 'boolean' && /(^|\|)false\|.*\btrue\b/.test(target.key);
      return (
        coversBoolean || some(target.members.map((member) => inner.assignable(source, member)))
      );
    }
    if (source.form === 'opaque' || target.form === 'opaque') return undefined;
    if (source.form === 'literal')
      return target.form !== 'literal' && inner.assignable(namedType([source.primitive]), target);
    if (source.form === 'named' && target.form === 'named')
      return inner.#named(source, target, behind);
    if (source.form === 'function' && target.form === 'function')
      return inner.#callable(source.overloads, target.overloads);
    if (source.form !== 'object' || target.form !== 'object') return mixedForms(source, target);
    return every(
      target.fields.map((wanted) => {
        const given = source.fields.find(({ name }) => name === wanted.name);
        if (!given) return wanted.optional || (source.open ? undefined : false);
        if (given.optional && !wanted.optional) return false;
        return given.type && wanted.type ? inner.assignable(given.type, wanted.type) : true;
      }),
    );
  }

  #sameName(source: Type, target: Type): boolean {
    if (source.form !== 'named' || target.form !== 'named') return false;
    return this.from.newName(source.name) === this.to.newName(target.name);
  }

  #callable([given, ...more]: Callable[], [wanted, ...others]: Callable[]): Verdict {
    if (!given || !wanted || more.length + others.length > 0) return undefined;
    const exact = this.rules.typing === 'nominal';
    if (exact && given.parameters.length !== wanted.parameters.length) return false;
    const backward = new TypeRelation(this.to, this.from, this.rules, this.depth);
    const parameters = given.parameters.map(({ type, rest, optional }, index) => {
      const offered = wanted.parameters[index];
      if (rest || wanted.parameters.at(-1)?.rest)
        return type?.key === offered?.type?.key || undefined;
      if (!offered) return optional;
      return type && offered.type ? backward.assignable(offered.type, type) : true;
    });
    if (!given.returns || !wanted.returns || (!exact && wanted.returns.key === 'void'))
      return every(parameters);
    return every([...parameters, this.assignable(given.returns, wanted.returns)]);
  }

  #named(source: NamedType, target: NamedType, behind: string | undefined): Verdict {
    const { from, to, rules } = this;
    const positions = [from.parameters.indexOf(source.name), to.parameters.indexOf(target.name)];
    if (positions.some((position) => position >= 0))
      return positions[0] === positions[1] || undefined;
    if (!this.#sameName(source, target)) {
      if (from.factsOf(source.name)?.ancestors.has(target.name)) return true;
      return rules.converts(known(source, from), known(target, to), behind);
    }

    const [given, wanted] = [source.arguments, target.arguments];
    if (given.length !== wanted.length) return target.name === '()' ? false : undefined;
    const verdict = every(
      given.map((type, index) => this.assignable(type, wanted[index] ?? type, target.name)),
    );
    // How a generic type of the project uses its arguments is its own affair.
    const transparent =
      rules.typing === 'nominal' ||
      /^(Array|ReadonlyArray|Promise|Set|Map|Record|list|set|dict)$/.test(target.name);
    return verdict === false && !transparent ? undefined : verdict;
  }
}

/** A primitive is no object, function or literal; of any other name there is no telling. */
function mixedForms(source: Type, target: Type): Verdict {
  const named = [source, target].find((type) => type.form === 'named');
  if (!named) return target.form === 'literal' ? false : undefined;
  if (target.form === 'object' && target.fields.every(({ optional }) => optional)) return undefined;
  const primitive =
    /^(string|number|boolean|bigint|null|undefined|void|str|int|float|bool|None)$/.test(named.key);
  return primitive ? false : undefined;
}

function known(type: NamedType, scope: TypeScope): KnownType {
  const facts = scope.factsOf(type.name);
  return { type, declaration: facts?.declaration, complete: facts?.complete ?? false };
}
