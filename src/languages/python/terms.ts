import type { PlainNode } from '../outline/plain-tree.js';
import * as rule from '../program/lowering.js';
import { literalOf, type Term } from '../program/term.js';

function joined(parts: PlainNode[], lower: rule.Lower): rule.Draft {
  const items = parts.map((part) => lower(part));
  if (items.some((item) => item.kind !== 'text')) return { kind: 'join', items };
  return { kind: 'text', name: items.map((item) => item.name).join('') };
}

function parameter(node: PlainNode, lower: rule.Lower): Term {
  return lower(node, {
    kind: 'variable',
    name: (node.field('name') ?? node.children[0] ?? node).raw,
    type: node.field('type')?.raw,
    items: node.fields('type'),
    value: node.field('value'),
  });
}

function imports(node: PlainNode, lower: rule.Lower): rule.Draft {
  const from = node.field('module_name')?.raw;
  const items = node.fields('name').map((it) => {
    const name = (it.field('name') ?? it).raw;
    const value = lower(it, { kind: 'import', name: from ? name : '*', type: from ?? name });
    return lower(it, { kind: 'variable', name: it.field('alias')?.raw ?? name, value });
  });
  return { items };
}

export const rules: rule.Rules = {
  identifier: rule.name,
  attribute: 'link',
  list: rule.list,
  tuple: rule.list,
  set: rule.list,
  expression_list: rule.list,
  binary_operator: rule.binary,
  boolean_operator: rule.binary,
  if_statement: rule.condition,
  elif_clause: rule.condition,
  return_statement: rule.exit('return'),
  raise_statement: rule.exit('throw'),
  expression_statement: rule.inner,
  parenthesized_expression: rule.inner,
  decorator: rule.inner,
  await: rule.inner,
  type: rule.inner,
  import_statement: imports,
  import_from_statement: imports,
  interpolation: (node) => node.field('expression'),
  string_content: (node) => ({ kind: 'text', name: node.raw }),
  string: (node, lower) => joined(node.children.slice(1, -1), lower),
  concatenated_string: (node, lower) => joined(node.children, lower),
  dictionary: (node) => ({ kind: 'record', ...rule.entries(node, 'pair') }),
  conditional_expression: (node) => {
    const [chosen, value, ...otherwise] = node.children;
    return { kind: 'condition', value, items: [chosen, ...otherwise] };
  },
  subscript: (node, lower) => {
    const items = node.fields('subscript').map((it) => lower(it));
    return { kind: 'member', name: literalOf(items[0]), owner: node.field('value'), items };
  },
  call: (node) => ({
    callee: node.field('function'),
    ...rule.entries(node.field('arguments'), 'keyword_argument'),
  }),
  assignment: (node) => ({
    kind: 'variable',
    name: node.field('left')?.raw,
    type: node.field('type')?.raw,
    items: node.fields('type'),
    owner: node.field('left'),
    value: node.field('right'),
  }),
  function_definition: (node, lower) => ({
    kind: 'function',
    name: node.field('name')?.raw,
    type: node.field('return_type')?.raw,
    parameters: node.field('parameters')?.children.map((it) => parameter(it, lower)),
    items: node.field('body')?.children,
  }),
  class_definition: (node) => ({
    kind: 'class',
    name: node.field('name')?.raw,
    parameters: node.field('superclasses')?.children,
    items: node.field('body')?.children,
  }),
  decorated_definition: (node, lower) => {
    const definition = node.field('definition');
    return definition && { ...lower(definition), decorators: node.children.slice(0, -1) };
  },
};
