import * as syntax from '../program/lowering.js';
import { callOf, createTerm, type Shape, type Term } from '../program/term.js';

/** The grammar leaves `(short, long = "name")` as bare tokens; this groups them at the commas. */
function argumentsOf(tree: Term): Pick<Term, 'items' | 'named'> {
  function between(from: number, to: number): string {
    return tree.source.slice(from - tree.start, to - tree.start);
  }

  const groups: Term[][] = [];
  let end = tree.start;
  for (const token of tree.items) {
    if (groups.length === 0 || between(end, token.start).includes(',')) groups.push([]);
    groups.at(-1)?.push(token);
    end = token.start + token.source.length;
  }

  const items: Term[] = [];
  const named = new Map<string, Term>();
  for (const [key, first, ...rest] of groups) {
    const last = rest.at(-1);
    if (key && !first) items.push(key);
    if (!key || !first) continue;
    const source = last && between(first.start, last.start + last.source.length);
    named.set(key.source, source ? createTerm({ ...first, source }, {}) : first);
  }
  return { items, named };
}

/** Attributes are siblings of what they annotate; this hands them to it. */
function annotated(node: syntax.Syntax): Shape {
  const items: Term[] = [];
  let decorators: Term[] = [];
  for (const child of node.children) {
    const term = child.lower();
    if (child.type === 'attribute_item') {
      decorators.push(term);
      continue;
    }
    items.push(decorators.length > 0 ? child.as({ ...term, decorators }) : term);
    decorators = [];
  }
  return { items };
}

function variable(node: syntax.Syntax): Shape {
  return {
    kind: 'variable',
    name: (node.field('name') ?? node.field('pattern'))?.text,
    type: node.field('type')?.text,
    value: node.terms('value')[0],
    items: node.terms('alternative'),
  };
}

function type(node: syntax.Syntax): Shape {
  return { kind: 'class', name: node.field('name')?.text, items: node.terms('body')[0]?.items };
}

export const rules: syntax.Rules = {
  identifier: syntax.name,
  string_literal: syntax.quoted,
  raw_string_literal: syntax.quoted,
  char_literal: syntax.quoted,
  scoped_identifier: syntax.member('path', 'name'),
  field_expression: syntax.member('value', 'field'),
  if_expression: syntax.condition,
  expression_statement: syntax.inner,
  attribute_item: syntax.inner,
  source_file: annotated,
  declaration_list: annotated,
  field_declaration_list: annotated,
  enum_variant_list: annotated,
  let_declaration: variable,
  const_item: variable,
  static_item: variable,
  field_declaration: variable,
  struct_item: type,
  enum_item: type,
  enum_variant: type,
  mod_item: type,
  function_item: (node) => ({ ...type(node), kind: 'function' }),
  try_expression: (node) => ({ kind: 'call', name: '?', owner: node.items()[0] }),
  call_expression: (node) =>
    callOf(node.terms('function')[0], { items: node.field('arguments')?.items() }),
  macro_invocation: (node) => ({
    kind: 'call',
    name: `${node.field('macro')?.text}!`,
    items: node.child('token_tree')?.items(),
  }),
  attribute: (node) => {
    const [tree] = node.terms('arguments');
    return { kind: 'call', name: node.children[0]?.text, ...(tree && argumentsOf(tree)) };
  },
};
