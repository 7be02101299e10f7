import * as syntax from '../program/lowering.js';
import { callOf, literalOf, type Shape, type Term } from '../program/term.js';

function joined(items: Term[]): Shape {
  if (items.some((item) => item.kind !== 'text')) return { kind: 'join', items };
  return { kind: 'text', name: items.map((item) => item.name).join('') };
}

function parameter(node: syntax.Syntax): Term {
  return node.as({
    kind: 'variable',
    name: (node.field('name') ?? node.children[0] ?? node).text,
    type: node.field('type')?.text,
    items: node.terms('type'),
    value: node.terms('value')[0],
  });
}

function imports(node: syntax.Syntax): Shape {
  const from = node.field('module_name')?.text;
  const items = node.fields('name').map((it) => {
    const name = (it.field('name') ?? it).text;
    const value = it.as({ kind: 'import', name: from ? name : '*', type: from ?? name });
    return it.as({ kind: 'variable', name: it.field('alias')?.text ?? name, value });
  });
  return { items };
}

export const rules: syntax.Rules = {
  identifier: syntax.name,
  attribute: syntax.member('object', 'attribute'),
  list: syntax.list,
  tuple: syntax.list,
  set: syntax.list,
  expression_list: syntax.list,
  binary_operator: syntax.binary,
  boolean_operator: syntax.binary,
  if_statement: syntax.condition,
  elif_clause: syntax.condition,
  return_statement: syntax.exit('return'),
  raise_statement: syntax.exit('throw'),
  expression_statement: syntax.inner,
  parenthesized_expression: syntax.inner,
  decorator: syntax.inner,
  await: syntax.inner,
  type: syntax.inner,
  import_statement: imports,
  import_from_statement: imports,
  interpolation: (node) => node.field('expression'),
  string_content: (node) => ({ kind: 'text', name: node.text }),
  string: (node) => joined(node.items().slice(1, -1)),
  concatenated_string: (node) => joined(node.items()),
  dictionary: (node) => ({ kind: 'record', ...syntax.entries(node, 'pair') }),
  conditional_expression: (node) => {
    const [chosen, value, ...otherwise] = node.items();
    return { kind: 'condition', value, items: chosen && [chosen, ...otherwise] };
  },
  subscript: (node) => {
    const items = node.fields('subscript').map((it) => it.lower());
    return { kind: 'member', name: literalOf(items[0]), owner: node.terms('value')[0], items };
  },
  call: (node) =>
    callOf(node.terms('function')[0], syntax.entries(node.field('arguments'), 'keyword_argument')),
  assignment: (node) => ({
    kind: 'variable',
    name: node.field('left')?.text,
    type: node.field('type')?.text,
    items: node.terms('type'),
    owner: node.terms('left')[0],
    value: node.terms('right')[0],
  }),
  function_definition: (node) => ({
    kind: 'function',
    name: node.field('name')?.text,
    type: node.field('return_type')?.text,
    parameters: node.field('parameters')?.children.map(parameter),
    items: node.field('body')?.items(),
  }),
  class_definition: (node) => ({
    kind: 'class',
    name: node.field('name')?.text,
    parameters: node.field('superclasses')?.items(),
    items: node.field('body')?.items(),
  }),
  decorated_definition: (node) => {
    const items = node.items();
    return { ...items.at(-1), decorators: items.slice(0, -1) };
  },
};
