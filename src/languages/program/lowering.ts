import { PlainNode } from '../outline/plain-tree.js';
import type { Syntax } from '../outline/syntax.js';
import { callOf, createTerm, type Shape, type Term } from './term.js';

type Part = PlainNode | Term | undefined;

/** A shape whose parts may still be nodes. */
export interface Draft extends Pick<Shape, 'kind' | 'name' | 'type'> {
  /** Makes it a call, which takes the callee's name and receiver. */
  callee?: Part;
  owner?: Part;
  value?: Part;
  items?: readonly Part[];
  named?: ReadonlyMap<string, PlainNode | Term>;
  decorators?: readonly Part[];
  parameters?: readonly Part[];
}

/** Lowers a node by its rule, or as `draft` says. */
export type Lower = (node: PlainNode, draft?: Draft) => Term;

/**
 * For each node type of a grammar, its draft, or the node that stands for it. A member or a call
 * can be left to the syntax's `link`, and strings are left to its `stringOf`.
 */
export type Rules = Record<
  string,
  'link' | ((node: PlainNode, lower: Lower) => Draft | PlainNode | undefined)
>;

export function lowerTree(root: PlainNode, syntax: Syntax<PlainNode>, rules: Rules): Term {
  function draftOf(node: PlainNode): Draft | PlainNode | undefined {
    const rule = rules[node.type];
    if (typeof rule === 'function') return rule(node, lower);
    if (!rule) {
      const text = syntax.stringOf(node);
      return text === undefined ? undefined : { kind: 'text', name: text };
    }
    const { receiver, name, arguments: items } = syntax.link(node) ?? {};
    if (name === undefined) return { callee: receiver, items };
    return { kind: items ? 'call' : 'member', name, owner: receiver, items };
  }

  function termOf(part: PlainNode | Term): Term {
    return part instanceof PlainNode ? lower(part) : part;
  }

  function all(parts: readonly Part[] | undefined): Term[] | undefined {
    return parts?.filter((part) => part !== undefined).map(termOf);
  }

  function lower(node: PlainNode, given?: Draft): Term {
    const draft = given ?? draftOf(node) ?? { items: node.children };
    if (draft instanceof PlainNode) return lower(draft);
    const { kind, name, type, callee, owner, value, named } = draft;
    return createTerm(
      { source: node.raw, start: node.start, line: node.line },
      {
        kind,
        name,
        type,
        owner: owner && termOf(owner),
        value: value && termOf(value),
        items: all(draft.items),
        named: named && new Map([...named].map(([key, part]) => [key, termOf(part)])),
        decorators: all(draft.decorators),
        parameters: all(draft.parameters),
        ...(callee && callOf(termOf(callee))),
      },
    );
  }

  return lower(root);
}

export function name(node: PlainNode): Draft {
  return { kind: 'name', name: node.raw };
}

export function inner({ children }: PlainNode): PlainNode | undefined {
  return children.length === 1 ? children[0] : undefined;
}

export function list(node: PlainNode): Draft {
  return { kind: 'list', items: node.children };
}

export function binary(node: PlainNode): Draft {
  const kinds: Record<string, Term['kind']> = { '+': 'join', or: 'fallback' };
  const items = [node.field('left'), node.field('right')];
  return { kind: kinds[node.field('operator')?.raw ?? ''], items };
}

export function condition(node: PlainNode): Draft {
  return {
    kind: 'condition',
    parameters: node.fields('initializer'),
    value: node.field('condition'),
    items: [node.field('consequence'), ...node.fields('alternative')],
  };
}

export function exit(kind: 'return' | 'throw'): Rules[string] {
  return (node) => ({ kind, value: node.children[0] });
}

/** Splits a list into its plain items and its `key: value` pairs, whose node type is `pair`. */
export function entries(node: PlainNode | undefined, pair: string): Draft {
  const items: PlainNode[] = [];
  const named = new Map<string, PlainNode>();
  for (const child of node?.children ?? []) {
    const [key, value] = child.type === pair ? child.children : [];
    if (key && value) named.set(key.raw.replace(/^["']|["']$/g, ''), value);
    else items.push(child);
  }
  return { items, named };
}
