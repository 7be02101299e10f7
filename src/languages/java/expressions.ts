import {
  branchCondition,
  nameLink,
  plainSyntax,
  plainToken,
  wrapperLink,
  type Links,
  type PlainNode,
} from '../outline/plain-tree.js';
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

function callLink(node: PlainNode, receiver: PlainNode | undefined): Link<PlainNode> {
  return { receiver, name: node.field('name')?.raw, arguments: node.field('arguments')?.children };
}

const links: Links = {
  identifier: nameLink,
  type_identifier: nameLink,
  this: nameLink,
  field_access: ['object', 'field'],
  scoped_type_identifier: ({ children: [receiver, name] }) => ({ receiver, name: name?.raw }),
  method_reference: ({ children: [receiver, name] }) => ({ receiver, name: name?.raw }),
  method_invocation: (node) => callLink(node, node.field('object')),
  object_creation_expression: (node) => callLink(node, node.field('type')),
  explicit_constructor_invocation: (node) => callLink(node, superclassOf(node)),
  generic_type: wrapperLink,
  parenthesized_expression: wrapperLink,
  cast_expression: ['type'],
};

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

export const syntax: Syntax<PlainNode> = plainSyntax(links, scopes, {
  parts: (node) =>
    node.type === 'modifiers'
      ? node.parts.toSorted((a, b) => Number(a.raw > b.raw) - Number(a.raw < b.raw))
      : node.parts,
  token,
  children,
  locals,
  raised: (node) => (node.type === 'throw_statement' ? node.children[0] : undefined),
  condition,
  stringOf: (node) =>
    node.type === 'string_literal' ? node.raw.replace(/^"(?:"")?|(?:"")?"$/g, '') : undefined,
  tests: findTests,
  expectation: readExpectation,
});
