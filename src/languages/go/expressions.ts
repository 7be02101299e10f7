import { branchCondition, plainSyntax, plainToken, type PlainNode } from '../outline/plain-tree.js';
import { chainOf, type Link, type Local, type Syntax } from '../outline/syntax.js';
import { findTests, readExpectation } from './test-cases.js';

function children(node: PlainNode): PlainNode[] {
  if (node.type === 'import_declaration' || node.type === 'package_clause') return [];
  // A bare key in a literal names a field.
  return node.children.filter(
    ({ role, children: [inner] }) =>
      role !== 'name' &&
      role !== 'field' &&
      role !== 'package' &&
      !(role === 'key' && inner?.type === 'identifier'),
  );
}

function link(node: PlainNode): Link<PlainNode> | undefined {
  switch (node.type) {
    case 'identifier':
    case 'type_identifier':
    case 'package_identifier':
      return { name: node.raw };
    case 'selector_expression':
      return { receiver: node.field('operand'), name: node.field('field')?.raw };
    case 'qualified_type':
      return { receiver: node.field('package'), name: node.field('name')?.raw };
    case 'call_expression': {
      const given = node.field('arguments')?.children ?? [];
      // A lone call may give several values.
      const uncounted =
        given.at(-1)?.type === 'variadic_argument' ||
        (given.length === 1 && given[0]?.type === 'call_expression');
      return { receiver: node.field('function'), arguments: given, uncounted };
    }
    case 'composite_literal':
      return { receiver: node.field('type'), builds: true };
    case 'generic_type':
      return { receiver: node.field('type') };
    case 'pointer_type':
      return { receiver: node.children[0] };
    case 'unary_expression':
      return /^[&*]/.test(node.raw) ? { receiver: node.field('operand') } : undefined;
    default:
      return undefined;
  }
}

function locals(node: PlainNode): Local<PlainNode>[] {
  switch (node.type) {
    case 'parameter_declaration':
    case 'variadic_parameter_declaration':
    case 'type_parameter_declaration':
    case 'type_spec':
      return node.fields('name').map(({ raw }) => ({ name: raw, type: node.field('type') }));
    case 'var_spec':
    case 'const_spec':
      return node.fields('name').map(({ raw }, index) => ({
        name: raw,
        type: node.field('type'),
        value: node.field('value')?.children[index],
      }));
    case 'short_var_declaration':
      return (node.field('left')?.children ?? []).map(({ raw }, index) => ({
        name: raw,
        value: node.field('right')?.children[index],
      }));
    case 'range_clause':
    case 'type_switch_statement':
      return ((node.field('left') ?? node.field('alias'))?.children ?? []).map(({ raw }) => ({
        name: raw,
      }));
    default:
      return [];
  }
}

function raised(node: PlainNode): PlainNode | undefined {
  if (node.type === 'call_expression') {
    const name = chainOf(syntax, node).join('.');
    const direct = node.field('function')?.field('operand')?.type !== 'call_expression';
    return direct &&
      /^(panic|fmt\.Errorf|x?errors\.(New|Errorf|Wrapf?)|status\.Errorf?)$/.test(name)
      ? node
      : undefined;
  }
  const last = node.type === 'return_statement' ? node.children[0]?.children.at(-1) : undefined;
  return last &&
    /^Err[A-Z]|\wError$/.test(chainOf(syntax, last).at(-1) ?? '') &&
    last.type !== 'call_expression'
    ? last
    : undefined;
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

export const syntax: Syntax<PlainNode> = plainSyntax({
  token: (node) => (/^(statement|var_spec)_list$/.test(node.type) ? undefined : plainToken(node)),
  children,
  link,
  locals,
  opensScope: ({ type }) => scopes.test(type),
  raised,
  condition,
  stringOf: (node) => (node.type.endsWith('string_literal') ? node.raw.slice(1, -1) : undefined),
  tests: findTests,
  expectation: readExpectation,
});
