import { PlainNode } from '../outline/plain-tree.js';
import * as rule from '../program/lowering.js';
import type { Term } from '../program/term.js';
import { itemsOf } from './attributes.js';
import { argumentsOf } from './tokens.js';

/** `#[arg(short, long = "name")]` is a call with the item `short` and the named value `long`. */
function attribute(node: PlainNode, lower: rule.Lower): rule.Draft {
  const items: PlainNode[] = [];
  const named = new Map<string, PlainNode | Term>();
  for (const [key, first, ...rest] of argumentsOf(node.field('arguments'), 'children')) {
    const last = rest.at(-1);
    if (key && !first) items.push(key);
    if (key && first)
      named.set(key.raw, last ? lower(PlainNode.over('tokens', { first, last }), {}) : first);
  }
  return { kind: 'call', name: node.children[0]?.raw, items, named };
}

function annotated(list: PlainNode, lower: rule.Lower): rule.Draft {
  const items = itemsOf(list).map(({ node, attributes: decorators }) =>
    decorators.length > 0 ? lower(node, { ...lower(node), decorators }) : node,
  );
  return { items };
}

function variable(node: PlainNode): rule.Draft {
  return {
    kind: 'variable',
    name: (node.field('name') ?? node.field('pattern'))?.raw,
    type: node.field('type')?.raw,
    value: node.field('value'),
    items: node.fields('alternative'),
  };
}

function type(node: PlainNode, lower: rule.Lower): rule.Draft {
  const body = node.field('body');
  return { kind: 'class', name: node.field('name')?.raw, items: body && lower(body).items };
}

export const rules: rule.Rules = {
  identifier: rule.name,
  char_literal: (node) => ({ kind: 'text', name: node.raw.replace(/^b?'|'$/g, '') }),
  scoped_identifier: 'link',
  field_expression: 'link',
  if_expression: rule.condition,
  expression_statement: rule.inner,
  attribute_item: rule.inner,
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
  function_item: (node, lower) => ({ ...type(node, lower), kind: 'function' }),
  try_expression: (node) => ({ kind: 'call', name: '?', owner: node.children[0] }),
  call_expression: (node) => ({
    callee: node.field('function'),
    items: node.field('arguments')?.children,
  }),
  macro_invocation: (node) => ({
    kind: 'call',
    name: `${node.field('macro')?.raw}!`,
    items: node.part('token_tree')?.children,
  }),
  attribute,
};
