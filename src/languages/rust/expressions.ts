import {
  branchCondition,
  plainSyntax,
  plainToken,
  wrapperLink,
  type Links,
  type PlainNode,
} from '../outline/plain-tree.js';
import { chainOf, type Link, type Local, type Syntax } from '../outline/syntax.js';
import { findTests, readExpectation } from './test-cases.js';
import { expressionsIn } from './tokens.js';

const mentionsNothing =
  /^(use_declaration|(inner_)?attribute_item|macro_definition|lifetime|label)$/;

function children(node: PlainNode): readonly PlainNode[] {
  if (node.type === 'token_tree') return expressionsIn(node);
  if (mentionsNothing.test(node.type)) return [];
  const isLiteral = node.type === 'struct_expression';
  return node.children.filter(
    ({ role }) => (role !== 'name' || isLiteral) && role !== 'field' && role !== 'macro',
  );
}

function pathLink({ raw, role }: PlainNode): Link<PlainNode> {
  return { name: raw === 'Self' ? 'this' : raw, builds: role === 'trait' };
}

const links: Links = {
  identifier: pathLink,
  type_identifier: pathLink,
  crate: pathLink,
  super: pathLink,
  self: ({ role }) => ({ name: role === 'path' ? 'self' : 'this' }),
  field_expression: ['value', 'field'],
  scoped_identifier: ['path', 'name'],
  scoped_type_identifier: ['path', 'name'],
  generic_function: ['function'],
  generic_type: ['type'],
  reference_type: ['type'],
  reference_expression: ['value'],
  try_expression: wrapperLink,
  await_expression: wrapperLink,
  call_expression(node) {
    const callee = node.field('function');
    const list = node.field('arguments');
    const given = list?.children ?? [];
    if (/^(unwrap|expect|clone)$/.test(callee?.field('field')?.raw ?? ''))
      return { receiver: callee?.field('value') };
    // Called by its path, a method is given its receiver as an argument.
    const byPath = /^[A-Z]\w*::/.test(callee?.raw ?? '') && /^(&|self\b)/.test(given[0]?.raw ?? '');
    const uncounted = byPath || list?.part('token_tree') !== undefined;
    return { receiver: callee, arguments: given, uncounted };
  },
  macro_invocation: (node) => ({
    name: `${node.field('macro')?.raw.replace(/^.*::/, '')}!`,
    arguments: node.children.slice(1).flatMap(expressionsIn),
    uncounted: true,
  }),
  struct_expression: (node) => ({
    receiver: node.field('name'),
    builds: !node.field('body')?.part('base_field_initializer'),
  }),
};

/** Capitals in a pattern name cases and constants; the rest are new variables. */
function namesIn(pattern: PlainNode | undefined): Local<PlainNode>[] {
  if (!pattern || pattern.role === 'type' || pattern.role === 'condition') return [];
  if (pattern.type.startsWith('scoped')) return [];
  if (pattern.type.endsWith('identifier'))
    return /^[a-z_]/.test(pattern.raw) ? [{ name: pattern.raw }] : [];
  return pattern.children.flatMap(namesIn);
}

function locals(node: PlainNode): Local<PlainNode>[] {
  if (node.type === 'closure_parameters')
    return node.children.flatMap((each) => (each.type === 'parameter' ? [] : namesIn(each)));
  if (!/^(let_declaration|let_condition|parameter|for_expression|match_arm)$/.test(node.type))
    return [];
  const pattern = node.field('pattern');
  if (node.type === 'match_arm') return namesIn(pattern);
  const isPlain = pattern?.type === 'identifier' && node.type !== 'for_expression';
  return isPlain
    ? [{ name: pattern.raw, type: node.field('type'), value: node.field('value') }]
    : namesIn(pattern);
}

function raised(node: PlainNode): PlainNode | undefined {
  if (node.type === 'macro_invocation') {
    const [macro = ''] = chainOf(syntax, node);
    return /^(panic|bail|anyhow|ensure|unreachable|unimplemented|todo)!$/.test(macro)
      ? node
      : undefined;
  }
  if (node.type !== 'call_expression') return undefined;
  const callee = node.field('function');
  if (callee?.raw !== 'Err' && !/^ok_or$/.test(callee?.field('field')?.raw ?? '')) return undefined;
  const error = node.field('arguments')?.children[0];
  const converted = error?.field('function');
  return /^(into|to_string|to_owned)$/.test(converted?.field('field')?.raw ?? '')
    ? converted?.field('value')
    : error;
}

function condition(node: PlainNode, child: PlainNode): string | undefined {
  if (node.type === 'match_arm' && child.role === 'value') {
    const subject = node.parent?.parent?.field('value')?.text;
    const pattern = node.field('pattern')?.text;
    return pattern === '_' ? `${subject} matches no other arm` : `${subject} matches ${pattern}`;
  }
  if (node.type === 'let_declaration' && child.role === 'alternative') {
    return `${node.field('value')?.text} does not match ${node.field('pattern')?.text}`;
  }
  if (node.type !== 'if_expression') return undefined;
  return branchCondition(child, node.field('condition')?.text);
}

function token(node: PlainNode): string | undefined {
  // The formatter puts braces around a closure or an arm that grows long.
  const isWrapping = node.type === 'block' && node.parts.length === 1;
  if (isWrapping || node.type === 'expression_statement') return undefined;
  return node.type === 'token_tree' ? node.type : plainToken(node);
}

const scopes =
  /^(block|function_(signature_)?item|closure_expression|match_arm|(if|for|while)_expression)$/;

export const grammar = '@vscode/tree-sitter-wasm/wasm/tree-sitter-rust.wasm';

export const syntax: Syntax<PlainNode> = plainSyntax(links, scopes, {
  token,
  children,
  locals,
  raised,
  condition,
  stringOf: (node) =>
    node.type.endsWith('string_literal') ? node.raw.replace(/^[a-z]*#*"|"#*$/g, '') : undefined,
  tests: (_, root) => findTests(root),
  expectation: (_, node) => readExpectation(node),
});
