export interface Lines {
  line: number;
  endLine: number;
}

/** A stretch of a file, in characters and in lines. */
export interface Span extends Lines {
  start: number;
  end: number;
}

interface Written {
  /** As written, on one line. */
  text: string;
  /** Equal for types that differ only in layout. */
  key: string;
}

export type TypeForm =
  /** Also primitives, and constructors such as `[]`, `*` and `&`. `name` has no qualifier. */
  | { form: 'named'; name: string; qualifier: string[]; arguments: Type[] }
  | { form: 'literal'; primitive: string }
  | { form: 'union'; members: Type[] }
  /** `open` when it has more fields than those listed. */
  | { form: 'object'; fields: Field[]; open: boolean }
  | { form: 'function'; overloads: Callable[] }
  /** Too intricate to judge: it is the same as another type or nothing is known. */
  | { form: 'opaque' };

export type Type = Written & TypeForm;
export type NamedType = Extract<Type, { form: 'named' }>;

export interface Field {
  name: string;
  type?: Type;
  optional: boolean;
  /** Not for callers. Kept so that calls through it can be followed. */
  hidden?: boolean;
  /** The value of an enumeration's case, or a default. */
  value?: Written;
  span?: Span;
}

export interface Parameter {
  name: string;
  type?: Type;
  optional: boolean;
  /** Gathers all remaining arguments of its kind. */
  rest?: boolean;
  /** By position unless said otherwise. */
  passing?: 'name' | 'either';
  fallback?: Written;
  /** Nothing checks or reads the argument, so a caller cannot tell when it goes. */
  ignored?: boolean;
}

export interface Callable {
  /** The whole signature, on one line. */
  text: string;
  parameters: Parameter[];
  /** Absent when it is not written. */
  returns?: Type;
  typeParameters: string[];
  async?: boolean;
  /** Errors that callers are made to handle. */
  throws?: string[];
  /** How a method takes its object, from least to most demanding of the caller. */
  receiver?: { text: string; demand: number };
}

export function namedType(path: string[], typeArguments: Type[] = [], text?: string): NamedType {
  const name = path.at(-1) ?? '';
  const keys = typeArguments.map(({ key }) => key).join(',');
  return {
    form: 'named',
    name,
    qualifier: path.slice(0, -1),
    arguments: typeArguments,
    text: text ?? path.join('.'),
    key: keys ? `${name}<${keys}>` : name,
  };
}

export function unionType(alternatives: Type[], text: string): Type {
  const members = alternatives.flatMap(alternativesOf);
  const keys = [...new Set(members.map(({ key }) => key))].sort();
  return { form: 'union', members, text, key: keys.join('|') };
}

export function alternativesOf(type: Type): Type[] {
  return type.form === 'union' ? type.members : [type];
}

export function objectType(fields: Field[], open: boolean, text: string, extra = ''): Type {
  const keys = fields.map(
    ({ name, optional, type }) => `${name}${optional ? '?' : ''}:${type?.key}`,
  );
  return { form: 'object', fields, open, text, key: `{${keys.sort().join(';')}}${extra}` };
}

export function functionType(overloads: Callable[], text: string): Type {
  return { form: 'function', overloads, text, key: overloads.map(callableKey).join('&') };
}

export function callableKey({ parameters, returns }: Callable): string {
  const keys = parameters.map(
    ({ rest, optional, type }) => `${rest ? '...' : ''}${type?.key}${optional ? '?' : ''}`,
  );
  return `(${keys.join(',')})${returns?.key}`;
}

/** The named types that `type` mentions, itself included. */
export function namesIn(type: Type | undefined): NamedType[] {
  switch (type?.form) {
    case 'named':
      return [type, ...type.arguments.flatMap(namesIn)];
    case 'union':
      return type.members.flatMap(namesIn);
    case 'object':
      return type.fields.flatMap((field) => namesIn(field.type));
    case 'function':
      return type.overloads.flatMap(typesOfCallable).flatMap(namesIn);
    default:
      return [];
  }
}

export function typesOfCallable({ parameters, returns }: Callable): (Type | undefined)[] {
  return [...parameters.map(({ type }) => type), returns];
}
