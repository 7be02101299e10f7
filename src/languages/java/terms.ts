import type { PlainNode } from '../outline/plain-tree.js';
import * as rule from '../program/lowering.js';

function annotation(node: PlainNode): rule.Draft {
  return {
    kind: 'call',
    name: node.field('name')?.raw.split('.').at(-1),
    ...rule.entries(node.field('arguments'), 'element_value_pair'),
  };
}

function variable(node: PlainNode, declarator = node): rule.Draft {
  return {
    kind: 'variable',
    name: declarator.field('name')?.raw,
    type: node.field('type')?.raw,
    decorators: node.part('modifiers')?.children,
    value: declarator.field('value'),
  };
}

function variables(node: PlainNode, lower: rule.Lower): rule.Draft {
  return { items: node.fields('declarator').map((it) => lower(node, variable(node, it))) };
}

function routine(node: PlainNode): rule.Draft {
  return {
    kind: 'function',
    name: node.field('name')?.raw,
    type: node.field('type')?.raw,
    decorators: node.part('modifiers')?.children,
    parameters: node.field('parameters')?.children,
    items: node.fields('body'),
  };
}

function type(node: PlainNode): rule.Draft {
  return { ...routine(node), kind: 'class', items: node.field('body')?.children };
}

export const rules: rule.Rules = {
  identifier: rule.name,
  field_access: 'link',
  binary_expression: rule.binary,
  if_statement: rule.condition,
  ternary_expression: rule.condition,
  return_statement: rule.exit('return'),
  throw_statement: rule.exit('throw'),
  expression_statement: rule.inner,
  parenthesized_expression: rule.inner,
  element_value_array_initializer: rule.list,
  annotation,
  marker_annotation: annotation,
  formal_parameter: (node) => variable(node),
  field_declaration: variables,
  constant_declaration: variables,
  local_variable_declaration: variables,
  method_declaration: routine,
  constructor_declaration: routine,
  class_declaration: type,
  interface_declaration: type,
  record_declaration: type,
  enum_declaration: type,
  method_invocation: 'link',
  import_declaration: (node, lower) => {
    const type = node.children[0]?.raw ?? '';
    const name = type.split('.').at(-1);
    return { kind: 'variable', name, value: lower(node, { kind: 'import', name, type }) };
  },
};
