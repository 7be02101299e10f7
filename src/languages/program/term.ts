import { append } from '../../collections.js';
import { oneLine } from '../../readers/written.js';

/**
 * A syntax node in the one shape that every language is lowered to, so that a framework is
 * described once, by the calls and decorators it uses, whichever parser read them.
 */
export interface Term {
  kind:
    | 'text' // `name` is its value
    | 'join' // `items` concatenated
    | 'name'
    | 'member' // `owner.name`, or `owner[items[0]]`
    | 'call' // `owner.name(...items, ...named)`; also `new`, decorators and annotations
    | 'list'
    | 'record' // `named`, of type `name`
    | 'fallback' // `items[0] ?? items[1]`
    | 'import' // `name` from the module `type`; `*` is the module itself
    | 'variable' // `name: type = value`; also fields, parameters and assignments to `owner`
    | 'function' // `name(parameters): type { items }`
    | 'class' // `name extends parameters { items }`
    | 'condition' // `if (value) items[0] else items[1]`
    | 'return'
    | 'throw'
    | 'module'
    | 'other';
  name: string;
  source: string;
  start: number;
  line: number;
  items: readonly Term[];
  named: ReadonlyMap<string, Term>;
  decorators: readonly Term[];
  parameters: readonly Term[];
  owner?: Term;
  value?: Term;
  type?: string;
  parent?: Term;
}

export type Shape = Partial<Term>;

export interface Program {
  path: string;
  /** Its `name` is the file's path. */
  root: Term;
  /** Every term, outermost first. */
  terms: readonly Term[];
  calls: readonly Term[];
}

const none: readonly Term[] = [];
const unnamed: ReadonlyMap<string, Term> = new Map();

export function createTerm(place: Pick<Term, 'source' | 'start' | 'line'>, shape: Shape): Term {
  const term: Term = {
    kind: shape.kind ?? 'other',
    name: shape.name ?? '',
    source: place.source,
    start: place.start,
    line: place.line,
    items: shape.items ?? none,
    named: shape.named ?? unnamed,
    decorators: shape.decorators ?? none,
    parameters: shape.parameters ?? none,
    owner: shape.owner,
    value: shape.value,
    type: shape.type,
    parent: undefined,
  };
  for (const child of childrenOf(term)) child.parent = term;
  return term;
}

/** The shape of a call to `callee`, which gives up its name and receiver. */
export function callOf(callee: Term): Shape {
  const isNamed = callee.kind === 'name' || callee.kind === 'member';
  const target = isNamed ? { name: callee.name, owner: callee.owner } : { owner: callee };
  return { kind: 'call', ...target };
}

function childrenOf({ decorators, owner, parameters, value, items, named }: Term): Term[] {
  const children = [...decorators, owner, ...parameters, value, ...items, ...named.values()];
  return children.filter((child) => child !== undefined);
}

/** `term` and all below it, outermost first. */
export function termsIn(term: Term, found: Term[] = []): Term[] {
  found.push(term);
  for (const child of childrenOf(term)) termsIn(child, found);
  return found;
}

export function enclosing(term: Term, ...kinds: Term['kind'][]): Term | undefined {
  let outer = term.parent;
  while (outer && !kinds.includes(outer.kind)) outer = outer.parent;
  return outer;
}

export function pathOf(term: Term): string {
  return (enclosing(term, 'module') ?? term).name;
}

const scopes = new WeakMap<Term, Map<string, Term[]>>();

function scopeOf(term: Term): Term | undefined {
  return enclosing(term, 'function', 'class', 'module');
}

export function createProgram(path: string, lowered: Term): Program {
  const root = createTerm(lowered, { kind: 'module', name: path, items: [lowered] });
  const terms = termsIn(root);
  for (const term of terms) {
    if (!term.name || !['variable', 'function', 'class'].includes(term.kind)) continue;
    // `this.router` is assigned in one method and used in another.
    const scope = term.name.includes('.') ? root : (scopeOf(term) ?? root);
    const definitions = scopes.get(scope) ?? new Map<string, Term[]>();
    scopes.set(scope, definitions);
    append(definitions, term.name, term);
  }
  return { path, root, terms, calls: terms.filter((term) => term.kind === 'call') };
}

/** What a module, class or function defines under `name`. */
export function definitionIn(scope: Term, name: string): Term | undefined {
  return scopes.get(scope)?.get(name)?.at(-1);
}

/** The nearest definition of `name` that `use` can see. */
export function definitionOf(use: Term, name = use.name): Term | undefined {
  for (let scope = scopeOf(use); scope; scope = scopeOf(scope)) {
    const candidates = (scopes.get(scope)?.get(name) ?? []).filter(
      (it) => it.kind !== 'variable' || it !== enclosing(use, 'variable'),
    );
    const found = candidates.findLast(({ start }) => start < use.start) ?? candidates[0];
    if (found) return found;
  }
  return undefined;
}

export function decoratorOf(term: Term, name: RegExp): Term | undefined {
  return term.decorators.find((decorator) => name.test(decorator.name));
}

/** A keyword argument, or the same key in an options object. */
export function optionOf(call: Term | undefined, ...names: string[]): Term | undefined {
  const records = call ? [call, ...call.items.filter((item) => item.kind === 'record')] : [];
  return records.flatMap((record) => names.flatMap((name) => record.named.get(name) ?? []))[0];
}

/** The items of a list; a lone value counts as a list of one. */
export function itemsOf(term: Term | undefined): readonly Term[] {
  if (!term) return none;
  return term.kind === 'list' ? term.items : [term];
}

export function literalOf(term: Term | undefined): string | undefined {
  return term?.kind === 'text' ? term.name : undefined;
}

export function literalsOf(terms: readonly Term[]): string[] {
  return terms.flatMap((term) => literalOf(term) ?? []);
}

export function isTrue(term: Term | undefined): boolean {
  return /^true$/i.test(term?.source ?? '');
}

/** The calls of `a.b().c().d()` that come after `call`, in order. */
export function callsAfter(call: Term): Term[] {
  const chain: Term[] = [];
  for (let last = call; last.parent?.kind === 'call' && last.parent.owner === last;) {
    last = last.parent;
    chain.push(last);
  }
  return chain;
}

/** A default as a reader would type it, if it is a literal or a constant of the same file. */
export function valueOf(given: Term | undefined): string | undefined {
  const isConstant = given?.kind === 'name' && /^([A-Z][A-Z\d_]+|default\w+)$/.test(given.name);
  const term = isConstant ? definitionOf(given)?.value : given;
  if (term?.kind === 'text') return term.name || undefined;
  const isPlain = /^(-?\d[\w.]*( ?\* ?[\w.]+)*|true|false|True|False)$/.test(term?.source ?? '');
  return term && (isPlain || term.kind === 'list') ? oneLine(term.source) : undefined;
}
