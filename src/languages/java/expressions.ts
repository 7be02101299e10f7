import { branchCondition, plainSyntax, plainToken, type PlainNode } from '../outline/plain-tree.js';
import type { Link, Local, Syntax } from '../outline/syntax.js';
import { findTests, readExpectation } from './test-cases.js';

function children(node: PlainNode): PlainNode[] {
  if (node.type === 'import_declaration' || node.type === 'package_declaration') return [];
  if (node.type === 'scoped_type_identifier' || node.type === 'method_reference')
    return node.children.slice(0, 1);
  const isAnnotation = node.type.endsWith('annotation');
  return node.children.filter(
    ({ role }) => (role !== 'name' || isAnnotation) && role !== 'field' && role !== 'key',
  );
}

function link(node: PlainNode): Link<PlainNode> | undefined {
  switch (node.type) {
    case 'identifier':
    case 'type_identifier':
    case 'this':
      return { name: node.raw };
    case 'field_access':
      return { receiver: node.field('object'), name: node.field('field')?.raw };
    case 'scoped_type_identifier':
    case 'method_reference':
      return { receiver: node.children[0], name: node.children[1]?.raw };
    case 'method_invocation':
      return {
        receiver: node.field('object'),
        name: node.field('name')?.raw,
        arguments: node.field('arguments')?.children,
      };
    case 'object_creation_expression':
      return { receiver: node.field('type'), arguments: node.field('arguments')?.children };
    case 'explicit_constructor_invocation':
      return { receiver: superclassOf(node), arguments: node.field('arguments')?.children };
    case 'generic_type':
    case 'parenthesized_expression':
      return { receiver: node.children[0] };
    case 'cast_expression':
      return { receiver: node.field('type') };
    default:
      return undefined;
  }
}

/** `super(…)` calls the constructor of the class that its own extends. */
function superclassOf(call: PlainNode): PlainNode | undefined {
  if (call.field('constructor')?.type !== 'super') return call.field('constructor');
  return call.parent?.parent?.parent?.parent?.field('superclass')?.children[0];
}

function locals(node: PlainNode): Local<PlainNode>[] {
  const stated = node.field('type');
  const type = stated?.raw === 'var' ? undefined : stated;
  switch (node.type) {
    case 'local_variable_declaration':
      return node
        .fields('declarator')
        .map((each) => ({ name: each.field('name')?.raw ?? '', type, value: each.field('value') }));
    case 'formal_parameter':
    case 'catch_formal_parameter':
    case 'enhanced_for_statement':
    case 'resource':
      return node.fields('name').map(({ raw }) => ({ name: raw, type }));
    case 'instanceof_expression':
      return node.fields('name').map(({ raw }) => ({ name: raw, type: node.field('right') }));
    case 'spread_parameter':
      return [{ name: node.part('variable_declarator')?.raw ?? '' }];
    case 'lambda_expression': {
      const given = node.field('parameters');
      return (given?.type === 'identifier' ? [given] : (given?.children ?? [])).map(({ raw }) => ({
        name: raw,
      }));
    }
    default:
      return [];
  }
}

function condition(node: PlainNode, child: PlainNode): string | undefined {
  if (node.type === 'catch_clause')
    return `${node.children[0]?.part('catch_type')?.text} is caught`;
  if (node.type !== 'if_statement') return undefined;
  return branchCondition(child, node.field('condition')?.children[0]?.text);
}

function token(node: PlainNode): string | undefined {
  // Braces around a lone statement change nothing.
  return node.type === 'block' && node.parts.length === 1 ? undefined : plainToken(node);
}

const scopes =
  /^(block|(method|constructor)_declaration|lambda_expression|catch_clause|(enhanced_)?for_statement)$/;

export const grammar = '@vscode/tree-sitter-wasm/wasm/tree-sitter-java.wasm';

export const syntax: Syntax<PlainNode> = plainSyntax({
  parts: (node) =>
    node.type === 'modifiers'
      ? node.parts.toSorted((a, b) => Number(a.raw > b.raw) - Number(a.raw < b.raw))
      : node.parts,
  token,
  children,
  link,
  locals,
  opensScope: ({ type }) => scopes.test(type),
  raised: (node) => (node.type === 'throw_statement' ? node.children[0] : undefined),
  condition,
  stringOf: (node) =>
    node.type === 'string_literal' ? node.raw.replace(/^"(?:"")?|(?:"")?"$/g, '') : undefined,
  tests: findTests,
  expectation: readExpectation,
});
