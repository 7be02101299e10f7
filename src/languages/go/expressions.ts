import {
  branchCondition,
  nameLink,
  plainSyntax,
  plainToken,
  wrapperLink,
  type Links,
  type PlainNode,
} from '../outline/plain-tree.js';
import { chainOf, type Local, type Syntax } from '../outline/syntax.js';
import { findTests, readExpectation } from './test-cases.js';

function children(node: PlainNode): PlainNode[] {
  if (node.type === 'import_declaration' || node.type === 'package_clause') return [];
  // A bare key in a literal names a field.
  return node.children.filter(({ role, children: [inner] }) =>
    role === 'key' ? inner?.type !== 'identifier' : !/^(name|field|package)$/.test(role ?? ''),
  );
}

const links: Links = {
  identifier: nameLink,
  type_identifier: nameLink,
  package_identifier: nameLink,
  selector_expression: ['operand', 'field'],
  qualified_type: ['package', 'name'],
  generic_type: ['type'],
  pointer_type: wrapperLink,
  unary_expression: (node) => (/^[&*]/.test(node.raw) ? wrapperLink(node) : undefined),
  composite_literal: (node) => ({ receiver: node.field('type'), builds: true }),
  call_expression(node) {
    const given = node.field('arguments')?.children ?? [];
    // A lone call may give several values.
    const uncounted =
      given.at(-1)?.type === 'variadic_argument' ||
      (given.length === 1 && given[0]?.type === 'call_expression');
    return { receiver: node.field('function'), arguments: given, uncounted };
  },
};

const declaresNames = /^((variadic_|type_)?parameter_declaration|(type|var|const)_spec)$/;

function locals(node: PlainNode): Local<PlainNode>[] {
  if (declaresNames.test(node.type)) {
    const [type, values] = [node.field('type'), node.field('value')?.children];
    return node
      .fields('name')
      .map(({ raw }, index) => ({ name: raw, type, value: values?.[index] }));
  }
  if (!/^(short_var_declaration|range_clause|type_switch_statement)$/.test(node.type)) return [];
  const names = (node.field('left') ?? node.field('alias'))?.children ?? [];
  const values = node.type === 'short_var_declaration' ? node.field('right')?.children : [];
  return names.map(({ raw }, index) => ({ name: raw, value: values?.[index] }));
}

const makesError = /^(panic|fmt\.Errorf|x?errors\.(New|Errorf|Wrapf?)|status\.Errorf?)$/;

function raised(node: PlainNode): PlainNode | undefined {
  if (node.type === 'call_expression') {
    const direct = node.field('function')?.field('operand')?.type !== 'call_expression';
    return direct && makesError.test(chainOf(syntax, node).join('.')) ? node : undefined;
  }
  const last = node.type === 'return_statement' ? node.children[0]?.children.at(-1) : undefined;
  if (!last || last.type === 'call_expression') return undefined;
  return /^Err[A-Z]|\wError$/.test(chainOf(syntax, last).at(-1) ?? '') ? last : undefined;
}

function condition(node: PlainNode, child: PlainNode): string | undefined {
  if (node.type === 'expression_case' && child.role !== 'value') {
    const [subject, value] = [node.parent?.field('value'), node.field('value')?.text];
    return subject ? `${subject.text} is ${value}` : value;
  }
  if (node.type !== 'if_statement') return undefined;
  const test = node.field('condition');
  const text = test ? node.textBetween((node.field('initializer') ?? test).start, test.end) : '';
  return branchCondition(child, text);
}

const scopes =
  /^(block|func_literal|function_declaration|method_declaration|method_elem|function_type|(if|for|\w+_switch)_statement|\w+_case)$/;

export const grammar = '@vscode/tree-sitter-wasm/wasm/tree-sitter-go.wasm';

export const syntax: Syntax<PlainNode> = plainSyntax(links, scopes, {
  token: (node) => (/^(statement|var_spec)_list$/.test(node.type) ? undefined : plainToken(node)),
  children,
  locals,
  raised,
  condition,
  stringOf: (node) => (node.type.endsWith('string_literal') ? node.raw.slice(1, -1) : undefined),
  tests: findTests,
  expectation: readExpectation,
});
