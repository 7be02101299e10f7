import { nameOf } from '../../text/paths.js';
import type { PlainNode } from '../outline/plain-tree.js';
import * as rule from '../program/lowering.js';
import type { Term } from '../program/term.js';

function variables(node: PlainNode, lower: rule.Lower): Term[] {
  const names = node.field('left')?.children ?? node.fields('name');
  const values = (node.field('right') ?? node.field('value'))?.children;
  const type = node.field('type')?.raw;
  return names.map(({ raw: name }, index) =>
    lower(node, { kind: 'variable', name, type, value: values?.[index] }),
  );
}

function declaration(node: PlainNode, lower: rule.Lower): rule.Draft {
  return { items: variables(node, lower) };
}

function routine(node: PlainNode, lower: rule.Lower): rule.Draft {
  return {
    kind: 'function',
    name: node.field('name')?.raw,
    parameters: node.field('parameters')?.children.flatMap((it) => variables(it, lower)),
    items: node.fields('body'),
  };
}

/** A struct tag such as `env:"PORT" default:"80"`, as one decorator for each key. */
function tags(tag: PlainNode | undefined, lower: rule.Lower): Term[] {
  if (!tag) return [];
  return [...tag.raw.matchAll(/([\w-]+):"([^"]*)"/g)].map(([, name, value]) =>
    lower(tag, { kind: 'call', name, items: [lower(tag, { kind: 'text', name: value })] }),
  );
}

export const rules: rule.Rules = {
  identifier: rule.name,
  selector_expression: 'link',
  binary_expression: rule.binary,
  if_statement: rule.condition,
  return_statement: rule.exit('return'),
  expression_list: rule.inner,
  expression_statement: rule.inner,
  parenthesized_expression: rule.inner,
  literal_element: rule.inner,
  const_spec: declaration,
  var_spec: declaration,
  short_var_declaration: declaration,
  assignment_statement: declaration,
  function_declaration: routine,
  method_declaration: routine,
  func_literal: routine,
  unary_expression: (node) => (node.raw.startsWith('&') ? node.field('operand') : undefined),
  call_expression: 'link',
  composite_literal: (node) => {
    const name = node.field('type')?.raw;
    const kind = name?.startsWith('[') ? 'list' : 'record';
    return { kind, name, ...rule.entries(node.field('body'), 'keyed_element') };
  },
  field_declaration: (node, lower) => ({
    kind: 'variable',
    decorators: tags(node.field('tag'), lower),
  }),
  import_spec: (node, lower) => {
    const type = node.field('path')?.raw.slice(1, -1) ?? '';
    const name = node.field('name')?.raw ?? nameOf(type.replace(/\/v\d+$/, ''));
    return { kind: 'variable', name, value: lower(node, { kind: 'import', name: '*', type }) };
  },
};
