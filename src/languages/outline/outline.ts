import {
  callableKey,
  type Callable,
  type Field,
  type Lines,
  type Span,
  type Type,
} from './types.js';

export type { Lines, Span };

export type Trait =
  /** A method that implementations must define, or a class that cannot be instantiated. */
  | 'abstract'
  /** Another name for `type`, interchangeable with it. */
  | 'alias'
  | 'constructor'
  /** Its fields are the cases of an enumeration. */
  | 'enum'
  /** Callers must name every field or case, so a new one breaks them. */
  | 'exhaustive'
  | 'final'
  | 'interface'
  /** It has members that its source does not list. */
  | 'open'
  /** A method whose signature belongs to a supertype. */
  | 'override'
  /** Callers may give its fields by position. */
  | 'positional'
  /** A method that is read like a field. */
  | 'property'
  /** Callers build it by giving its fields. */
  | 'record'
  /** A framework calls it, as it does a route's handler, so its signature is no contract. */
  | 'registered'
  | 'static';

export interface Declaration {
  /** A member is named `Owner.member`. */
  name: string;
  owner?: string;
  kind: 'function' | 'method' | 'class' | 'type' | 'constant';
  /** Several for overloads and other declarations that share a name. */
  spans: Span[];
  /** The line that holds its name. */
  line: number;
  /** As its modifiers or spelling say. `internal` reaches other files but not other packages. */
  visibility: 'private' | 'internal' | 'public';
  /** A modifier that keeps some callers out, such as `protected`. */
  restriction?: string;
  signature: string;
  doc?: string;
  traits: Trait[];
  /** The ways to call it; for a class, to construct it. */
  overloads: Callable[];
  fields: Field[];
  supertypes: Type[];
  typeParameters: { name: string; optional: boolean }[];
  /** What an alias stands for, or what a constant holds. */
  type?: Type;
  /** A constant's value, when that is a literal. */
  value?: Pick<Type, 'text' | 'key'>;
  /** The name whose call gives a constant its value: `['Hono']` for `new Hono()`. */
  madeBy?: string[];
}

export interface Import {
  specifier: string;
  /** The path to take within the module; empty for the module itself. */
  names: string[];
  line: number;
}

/** What a file declares, borrows and offers. */
export interface Outline {
  declarations: Map<string, Declaration>;
  /** By local name. */
  imports: Map<string, Import>;
  /** Imports of every name of a module. */
  wildcards: (Import & { exported: boolean })[];
  /** Each name that the file offers, with the local name that it stands for. */
  exports: Map<string, string>;
  /** The names that the file declares to be its public ones, as in `__all__`. */
  listed?: Set<string>;
  /** The package that the file says it belongs to. */
  packageName?: string;
  /** The file also offers names that are computed when it runs. */
  open?: boolean;
  /** The module is the value that it exports as `default`. */
  whole?: boolean;
}

/** A mention of something declared outside the function that mentions it. */
export interface Reference extends Span {
  /** `a.b().c` is `a`, `b`, `c`. A local variable is replaced by its type or by what made it. */
  chain: string[];
  /** How many of the first names are not written here, or belong to an earlier reference. */
  implied: number;
  /** The declaration that holds it. */
  within?: string;
  called: boolean;
  /** A call whose result nothing takes. */
  discarded?: boolean;
  /** It builds or implements the type that it names. */
  builds?: boolean;
  /** Absent when the arguments cannot be counted. */
  argumentCount?: number;
  /** The names of the arguments that are given by keyword. */
  keywords?: string[];
}

export interface Emission {
  kind: 'error' | 'log' | 'metric' | 'todo';
  line: number;
  endLine: number;
  symbol?: string;
  name: string;
  text: string;
  condition?: string;
}

export interface Expectation {
  actual: string;
  relation: string;
  expected: string;
}

export interface Test extends Span {
  title: string;
  /** The titles of the groups that hold it. */
  suite: string;
  fingerprint: string;
  inputs: (Span & { text: string })[];
  expectations: (Span & Expectation)[];
}

/** What the edited declarations and tests of a file do. */
export interface Body {
  /** By declaration. Equal for code that differs only in layout, comments or its own name. */
  fingerprints: Map<string, string>;
  references: Reference[];
  emissions: Emission[];
  tests: Test[];
}

type Essentials = Pick<Declaration, 'name' | 'kind' | 'signature'> & { span: Span };

/** Starts the chain of a call on a value whose type is not known. */
export const untyped = '?';

export function emptyOutline(): Outline {
  return { declarations: new Map(), imports: new Map(), wildcards: [], exports: new Map() };
}

export function ownName(name: string): string {
  return name.slice(name.lastIndexOf('.') + 1);
}

/** Adds a declaration under its owner's name, merging it with any that has that name already. */
export function declare(outline: Outline, given: Essentials & Partial<Declaration>): Declaration {
  const { span, ...rest } = given;
  const declaration: Declaration = {
    spans: [span],
    line: span.line,
    visibility: 'public',
    traits: [],
    overloads: [],
    fields: [],
    supertypes: [],
    typeParameters: [],
    ...rest,
    name: given.owner ? `${given.owner}.${given.name}` : given.name,
  };
  const earlier = outline.declarations.get(declaration.name);
  const merged = earlier ? merge(earlier, declaration) : declaration;
  outline.declarations.set(merged.name, merged);
  return merged;
}

const precedence = ['class', 'function', 'method', 'constant', 'type'];

function merge(first: Declaration, second: Declaration): Declaration {
  const spans = [...first.spans, ...second.spans];
  const hidden = [first, second].filter(({ visibility }) => visibility === 'private');
  if (hidden.length === 1) return { ...(hidden[0] === first ? second : first), spans };
  if (first.kind !== second.kind) {
    const leads = precedence.indexOf(first.kind) < precedence.indexOf(second.kind);
    return { ...(leads ? first : second), spans };
  }
  return {
    ...first,
    spans,
    doc: first.doc ?? second.doc,
    traits: first.traits.filter((trait) => second.traits.includes(trait) || trait === 'property'),
    // Variants for other platforms repeat a signature.
    overloads: [
      ...first.overloads,
      ...second.overloads.filter(
        (each) => !first.overloads.some((known) => callableKey(known) === callableKey(each)),
      ),
    ],
    fields: [...first.fields, ...second.fields],
    supertypes: [...first.supertypes, ...second.supertypes],
  };
}

/** For languages where a top-level declaration is offered by its own modifiers or spelling. */
export function exportVisible(outline: Outline): void {
  for (const { name, owner, visibility } of outline.declarations.values()) {
    if (!owner && visibility !== 'private') outline.exports.set(name, name);
  }
}

/** The traits whose condition holds. */
export function traitsOf(conditions: Partial<Record<Trait, unknown>>): Trait[] {
  return (Object.keys(conditions) as Trait[]).filter((trait) => conditions[trait]);
}
