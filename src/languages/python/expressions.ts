import {
  plainSyntax,
  plainToken,
  wrapperLink,
  type Links,
  type PlainNode,
} from '../outline/plain-tree.js';
import { negated } from '../outline/relations.js';
import type { Local, Syntax } from '../outline/syntax.js';
import { findTests, readExpectation } from './test-cases.js';

function isDocstring(node: PlainNode): boolean {
  return node.type === 'expression_statement' && node.children[0]?.type === 'string';
}

function token(node: PlainNode): string | undefined {
  switch (node.type) {
    case 'string_start':
    case 'string_end':
      return node.raw.toLowerCase().replace(/['"u]/g, '');
    case 'string_content':
      return node.raw.replace(/\\(['"])/g, '$1');
    case 'expression_list':
    case 'pattern_list':
    case 'tuple_pattern':
    case 'tuple':
      return 'tuple';
    case 'integer':
    case 'float':
      return node.raw.toLowerCase();
    case 'argument_list':
      return node.parts.length === 0 && node.role === 'superclasses' ? undefined : node.type;
    default:
      return plainToken(node);
  }
}

function children(node: PlainNode): PlainNode[] {
  if (node.type.startsWith('import_') || node.type === 'global_statement') return [];
  const declares = node.type === 'assignment' && node.field('left')?.type === 'identifier';
  return node.children.filter(
    ({ role }) => role !== 'name' && role !== 'attribute' && !(declares && role === 'left'),
  );
}

const links: Links = {
  identifier: ({ raw }) => ({ name: raw === 'self' || raw === 'cls' ? 'this' : raw }),
  attribute: ['object', 'attribute'],
  await: wrapperLink,
  type: wrapperLink,
  call(node) {
    const list = node.field('arguments');
    const given = list?.type === 'argument_list' ? list.children : [list ?? node];
    const uncounted = given.some(({ type }) => type.endsWith('_splat'));
    const keywords = given.flatMap((each) => each.field('name')?.raw ?? []);
    return { receiver: node.field('function'), arguments: given, uncounted, keywords };
  },
};

function namesIn(target: PlainNode | undefined): Local<PlainNode>[] {
  if (target?.type === 'identifier') return [{ name: target.raw }];
  const isPattern = target && /pattern|^(tuple|list)$/.test(target.type);
  return isPattern ? target.children.flatMap(namesIn) : [];
}

function bound(
  target: PlainNode | undefined,
  type?: PlainNode,
  value?: PlainNode,
): Local<PlainNode>[] {
  return target?.type === 'identifier' ? [{ name: target.raw, type, value }] : namesIn(target);
}

const comprehension = /_comprehension$|^generator_expression$/;
const scopes = new RegExp(`^(function_definition|lambda)$|${comprehension.source}`);

function locals(node: PlainNode): Local<PlainNode>[] {
  switch (node.type) {
    case 'parameters':
    case 'lambda_parameters':
      return node.children.flatMap((each) =>
        bound(each.type.endsWith('parameter') ? each.children[0] : each, each.field('type')),
      );
    case 'assignment':
      return bound(node.field('left'), node.field('type'), node.field('right'));
    case 'named_expression':
      return bound(node.field('name'), undefined, node.field('value'));
    case 'as_pattern':
      return bound(node.field('alias')?.children[0], undefined, node.children[0]);
    case 'for_statement':
      return namesIn(node.field('left'));
    case 'block':
      return node.children.flatMap((each) =>
        namesIn((each.field('definition') ?? each).field('name')),
      );
    default:
      if (!comprehension.test(node.type)) return [];
      return node.children.flatMap((each) =>
        each.type === 'for_in_clause' ? namesIn(each.field('left')) : [],
      );
  }
}

function condition(node: PlainNode, child: PlainNode): string | undefined {
  if (node.type === 'except_clause') {
    const caught = node.field('value');
    const type = caught?.type === 'as_pattern' ? caught.children[0] : caught;
    return `${type?.text ?? 'an error'} is caught`;
  }
  if (node.type !== 'if_statement' && node.type !== 'elif_clause') return undefined;
  const test = node.field('condition');
  const text = (test?.type === 'parenthesized_expression' ? test.children[0] : test)?.text ?? '';
  if (child.role === 'consequence') return text;
  const tests = [
    text,
    ...node.fields('alternative').flatMap((each) => each.field('condition')?.text ?? []),
  ];
  return child.type === 'else_clause' ? negated(tests.join(' or ')) : undefined;
}

export function stringOf(node: PlainNode): string | undefined {
  if (node.type === 'concatenated_string') return node.children.map(stringOf).join('');
  if (node.type !== 'string') return undefined;
  const [start, end] = [node.children[0]?.end ?? 0, node.children.at(-1)?.start ?? 0];
  return node.raw.slice(start - node.start, end - node.start);
}

export const grammar = '@vscode/tree-sitter-wasm/wasm/tree-sitter-python.wasm';

export const syntax: Syntax<PlainNode> = plainSyntax(links, scopes, {
  parts: (node) =>
    node.type === 'block' ? node.parts.filter((part) => !isDocstring(part)) : node.parts,
  token,
  children,
  locals,
  raised: (node) => (node.type === 'raise_statement' ? node.children[0] : undefined),
  condition,
  stringOf,
  tests: findTests,
  expectation: readExpectation,
});
