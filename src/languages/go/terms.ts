import * as syntax from '../program/lowering.js';
import { callOf, type Shape, type Term } from '../program/term.js';

function variables(node: syntax.Syntax, names: syntax.Syntax[], values?: syntax.Syntax): Term[] {
  const lowered = values?.items() ?? [];
  const type = node.field('type')?.text;
  return names.map((it, index) =>
    node.as({ kind: 'variable', name: it.text, type, value: lowered[index] }),
  );
}

function declaration(node: syntax.Syntax): Shape {
  const names = node.fields('name').filter((it) => it.type === 'identifier');
  return { items: variables(node, names, node.field('value')) };
}

function assignment(node: syntax.Syntax): Shape {
  return { items: variables(node, node.field('left')?.children ?? [], node.field('right')) };
}

function routine(node: syntax.Syntax): Shape {
  const parameters = node.field('parameters')?.children ?? [];
  return {
    kind: 'function',
    name: node.field('name')?.text,
    parameters: parameters.flatMap((it) => variables(it, it.fields('name'))),
    items: node.terms('body'),
  };
}

/** A struct tag such as `env:"PORT" default:"80"`, as one decorator for each key. */
function tags(tag: syntax.Syntax | undefined): Term[] {
  if (!tag) return [];
  return [...tag.text.matchAll(/([\w-]+):"([^"]*)"/g)].map(([, name, value]) =>
    tag.as({ kind: 'call', name, items: [tag.as({ kind: 'text', name: value })] }),
  );
}

export const rules: syntax.Rules = {
  identifier: syntax.name,
  interpreted_string_literal: syntax.quoted,
  raw_string_literal: syntax.quoted,
  selector_expression: syntax.member('operand', 'field'),
  binary_expression: syntax.binary,
  if_statement: syntax.condition,
  return_statement: syntax.exit('return'),
  expression_list: syntax.inner,
  expression_statement: syntax.inner,
  parenthesized_expression: syntax.inner,
  literal_element: syntax.inner,
  const_spec: declaration,
  var_spec: declaration,
  short_var_declaration: assignment,
  assignment_statement: assignment,
  function_declaration: routine,
  method_declaration: routine,
  func_literal: routine,
  unary_expression: (node) => (node.text.startsWith('&') ? node.field('operand') : undefined),
  call_expression: (node) =>
    callOf(node.terms('function')[0], { items: node.field('arguments')?.items() }),
  composite_literal: (node) => {
    const name = node.field('type')?.text;
    const kind = name?.startsWith('[') ? 'list' : 'record';
    return { kind, name, ...syntax.entries(node.field('body'), 'keyed_element') };
  },
  field_declaration: (node) => ({ kind: 'variable', decorators: tags(node.field('tag')) }),
  import_spec: (node) => {
    const type = node.terms('path')[0]?.name ?? '';
    const name =
      node.field('name')?.text ??
      type
        .replace(/\/v\d+$/, '')
        .split('/')
        .at(-1);
    return { kind: 'variable', name, value: node.as({ kind: 'import', name: '*', type }) };
  },
};
