import { branchCondition, plainSyntax, plainToken, type PlainNode } from '../outline/plain-tree.js';
import { chainOf, type Link, type Local, type Syntax } from '../outline/syntax.js';
import { findTests, readExpectation } from './test-cases.js';
import { expressionsIn } from './tokens.js';

function children(node: PlainNode): readonly PlainNode[] {
  if (node.type === 'token_tree') return expressionsIn(node);
  if (
    /^(use_declaration|attribute_item|inner_attribute_item|macro_definition|lifetime|label)$/.test(
      node.type,
    )
  )
    return [];
  const isLiteral = node.type === 'struct_expression';
  return node.children.filter(
    ({ role }) => (role !== 'name' || isLiteral) && role !== 'field' && role !== 'macro',
  );
}

function link(node: PlainNode): Link<PlainNode> | undefined {
  switch (node.type) {
    case 'identifier':
    case 'type_identifier':
    case 'crate':
    case 'super':
      return { name: node.raw === 'Self' ? 'this' : node.raw, builds: node.role === 'trait' };
    case 'self':
      return { name: node.role === 'path' ? 'self' : 'this' };
    case 'field_expression':
      return { receiver: node.field('value'), name: node.field('field')?.raw };
    case 'scoped_identifier':
    case 'scoped_type_identifier':
      return { receiver: node.field('path'), name: node.field('name')?.raw };
    case 'call_expression': {
      const callee = node.field('function');
      const list = node.field('arguments');
      const given = list?.children ?? [];
      if (/^(unwrap|expect|clone)$/.test(callee?.field('field')?.raw ?? ''))
        return { receiver: callee?.field('value') };
      // Called by its path, a method is given its receiver as an argument.
      const byPath =
        /^[A-Z]\w*::/.test(callee?.raw ?? '') && /^(&|self\b)/.test(given[0]?.raw ?? '');
      return {
        receiver: callee,
        arguments: given,
        uncounted: byPath || list?.part('token_tree') !== undefined,
      };
    }
    case 'macro_invocation':
      return {
        name: `${node.field('macro')?.raw.replace(/^.*::/, '')}!`,
        arguments: node.children.slice(1).flatMap(expressionsIn),
        uncounted: true,
      };
    case 'struct_expression':
      return {
        receiver: node.field('name'),
        builds: !node.field('body')?.part('base_field_initializer'),
      };
    case 'generic_function':
      return { receiver: node.field('function') };
    case 'generic_type':
    case 'reference_type':
      return { receiver: node.field('type') };
    case 'reference_expression':
      return { receiver: node.field('value') };
    case 'try_expression':
    case 'await_expression':
      return { receiver: node.children[0] };
    default:
      return undefined;
  }
}

/** Capitals in a pattern name cases and constants; the rest are new variables. */
function namesIn(pattern: PlainNode | undefined): Local<PlainNode>[] {
  if (
    !pattern ||
    pattern.role === 'type' ||
    pattern.role === 'condition' ||
    pattern.type.startsWith('scoped')
  )
    return [];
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
    return /^(panic|bail|anyhow|ensure|unreachable|unimplemented|todo)!$/.test(
      chainOf(syntax, node)[0] ?? '',
    )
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
    const [subject, pattern] = [
      node.parent?.parent?.field('value')?.text,
      node.field('pattern')?.text,
    ];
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

export const syntax: Syntax<PlainNode> = plainSyntax({
  token,
  children,
  link,
  locals,
  opensScope: ({ type }) => scopes.test(type),
  raised,
  condition,
  stringOf: (node) =>
    node.type.endsWith('string_literal') ? node.raw.replace(/^[a-z]*#*"|"#*$/g, '') : undefined,
  tests: (_, root) => findTests(root),
  expectation: (_, node) => readExpectation(node),
});
