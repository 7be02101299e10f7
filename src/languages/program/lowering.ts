import { loadGrammar, type SyntaxNode } from '../syntax-tree.js';
import { createTerm, type Shape, type Term } from './term.js';

/** For each node type of a grammar, its shape, or the node that stands for it. */
export type Rules = Record<string, (node: Syntax) => Shape | Syntax | undefined>;

/** A tree-sitter node, with the rules that lower it. */
export class Syntax {
  constructor(
    private readonly node: SyntaxNode,
    private readonly fileText: string,
    private readonly rules: Rules,
  ) {}

  get type(): string {
    return this.node.type;
  }

  /** Sliced from the file: asking tree-sitter copies the text of every level again. */
  get text(): string {
    return this.fileText.slice(this.node.startIndex, this.node.endIndex);
  }

  get children(): Syntax[] {
    return this.#wrap(this.node.namedChildren);
  }

  field(name: string): Syntax | undefined {
    return this.#wrap([this.node.childForFieldName(name)])[0];
  }

  fields(name: string): Syntax[] {
    return this.#wrap(this.node.childrenForFieldName(name));
  }

  child(type: string): Syntax | undefined {
    return this.children.find((child) => child.type === type);
  }

  /** The named fields that are present, lowered. */
  terms(...names: string[]): Term[] {
    return names.flatMap((name) => this.field(name)?.lower() ?? []);
  }

  /** The children, lowered. */
  items(): Term[] {
    return this.children.map((child) => child.lower());
  }

  as(shape: Shape): Term {
    const { startIndex: start, startPosition } = this.node;
    return createTerm({ source: this.text, start, line: startPosition.row + 1 }, shape);
  }

  lower(): Term {
    const shape = this.rules[this.type]?.(this) ?? { items: this.items() };
    return shape instanceof Syntax ? shape.lower() : this.as(shape);
  }

  #wrap(nodes: readonly (SyntaxNode | null)[]): Syntax[] {
    return nodes.flatMap((node) =>
      node && !node.type.endsWith('comment') ? new Syntax(node, this.fileText, this.rules) : [],
    );
  }
}

export function name(node: Syntax): Shape {
  return { kind: 'name', name: node.text };
}

export function quoted(node: Syntax): Shape {
  return { kind: 'text', name: node.text.replace(/^[a-z]*#*("""|["'`])|("""|["'`])#*$/g, '') };
}

export function inner(node: Syntax): Syntax | undefined {
  const { children } = node;
  return children.length === 1 ? children[0] : undefined;
}

export function list(node: Syntax): Shape {
  return { kind: 'list', items: node.items() };
}

export function member(owner: string, key: string): Rules[string] {
  return (node) => ({ kind: 'member', name: node.field(key)?.text, owner: node.terms(owner)[0] });
}

export function binary(node: Syntax): Shape {
  const kinds: Record<string, Term['kind']> = { '+': 'join', or: 'fallback' };
  return { kind: kinds[node.field('operator')?.text ?? ''], items: node.terms('left', 'right') };
}

export function condition(node: Syntax): Shape {
  return {
    kind: 'condition',
    parameters: node.terms('initializer'),
    value: node.terms('condition')[0],
    items: [...node.terms('consequence'), ...node.fields('alternative').map((it) => it.lower())],
  };
}

export function exit(kind: 'return' | 'throw'): Rules[string] {
  return (node) => ({ kind, value: node.items()[0] });
}

/** Splits a list into its plain items and its `key: value` pairs, whose node type is `pair`. */
export function entries(node: Syntax | undefined, pair: string): Pick<Term, 'items' | 'named'> {
  const items: Term[] = [];
  const named = new Map<string, Term>();
  for (const child of node?.children ?? []) {
    const [key, value] = child.type === pair ? child.children : [];
    if (key && value) named.set(key.text.replace(/^["']|["']$/g, ''), value.lower());
    else items.push(child.lower());
  }
  return { items, named };
}

export async function lowerTree(grammar: string, rules: Rules, text: string): Promise<Term> {
  const parse = await loadGrammar(grammar);
  return parse(text, (root) => {
    // What a parser recovers from a broken file would make the rest look removed.
    if (root.hasError) throw new SyntaxError('the file does not parse');
    return new Syntax(root, text, rules).lower();
  });
}
