import * as syntax from '../program/lowering.js';
import type { Shape, Term } from '../program/term.js';

function annotation(node: syntax.Syntax): Shape {
  return {
    kind: 'call',
    name: node.field('name')?.text.split('.').at(-1),
    ...syntax.entries(node.field('arguments'), 'element_value_pair'),
  };
}

function decoratorsOf(node: syntax.Syntax): Term[] {
  return node.child('modifiers')?.items() ?? [];
}

function variable(node: syntax.Syntax, declarator = node): Shape {
  return {
    kind: 'variable',
    name: declarator.field('name')?.text,
    type: node.field('type')?.text,
    decorators: decoratorsOf(node),
    value: declarator.terms('value')[0],
  };
}

function variables(node: syntax.Syntax): Shape {
  return { items: node.fields('declarator').map((it) => node.as(variable(node, it))) };
}

function routine(node: syntax.Syntax): Shape {
  return {
    kind: 'function',
    name: node.field('name')?.text,
    type: node.field('type')?.text,
    decorators: decoratorsOf(node),
    parameters: node.field('parameters')?.items(),
    items: node.terms('body'),
  };
}

function type(node: syntax.Syntax): Shape {
  return { ...routine(node), kind: 'class', items: node.field('body')?.items() };
}

export const rules: syntax.Rules = {
  identifier: syntax.name,
  string_literal: syntax.quoted,
  field_access: syntax.member('object', 'field'),
  binary_expression: syntax.binary,
  if_statement: syntax.condition,
  ternary_expression: syntax.condition,
  return_statement: syntax.exit('return'),
  throw_statement: syntax.exit('throw'),
  expression_statement: syntax.inner,
  parenthesized_expression: syntax.inner,
  element_value_array_initializer: syntax.list,
  annotation,
  marker_annotation: annotation,
  formal_parameter: variable,
  field_declaration: variables,
  constant_declaration: variables,
  local_variable_declaration: variables,
  method_declaration: routine,
  constructor_declaration: routine,
  class_declaration: type,
  interface_declaration: type,
  record_declaration: type,
  enum_declaration: type,
  method_invocation: (node) => ({
    kind: 'call',
    name: node.field('name')?.text,
    owner: node.terms('object')[0],
    items: node.field('arguments')?.items(),
  }),
  import_declaration: (node) => {
    const type = node.children[0]?.text ?? '';
    const name = type.split('.').at(-1);
    return { kind: 'variable', name, value: node.as({ kind: 'import', name, type }) };
  },
};
