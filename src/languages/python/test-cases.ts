import type { Expectation } from '../outline/outline.js';
import type { PlainNode } from '../outline/plain-tree.js';
import { assertion, comparison } from '../outline/relations.js';
import { chainOf, type Syntax, type TestSite } from '../outline/syntax.js';

function parametrizedRows(syntax: Syntax<PlainNode>, statement: PlainNode): PlainNode[] {
  return statement.children.flatMap((decorator) => {
    const call = decorator.type === 'decorator' ? decorator.children[0] : undefined;
    if (!call || chainOf(syntax, call).at(-1) !== 'parametrize') return [];
    const table = call.field('arguments')?.children[1];
    return table?.type === 'list' || table?.type === 'tuple' ? table.children : [];
  });
}

export function findTests(
  syntax: Syntax<PlainNode>,
  block: PlainNode,
  suite = '',
): TestSite<PlainNode>[] {
  return block.children.flatMap((node) => {
    const definition = node.field('definition') ?? node;
    const title = definition.field('name')?.raw ?? '';
    const body = definition.field('body');
    if (body && definition.type === 'class_definition') return findTests(syntax, body, title);
    if (!body || definition.type !== 'function_definition' || !title.startsWith('test')) return [];
    if (node.children.some((each) => each.type === 'decorator' && /\bfixture\b/.test(each.raw)))
      return [];
    return {
      node,
      title,
      suite,
      statements: syntax.parts(body),
      rows: parametrizedRows(syntax, node),
    };
  });
}

function truthOf(test: PlainNode): Expectation {
  const [first, second, third] = test.children;
  if (test.type === 'parenthesized_expression' && first) return truthOf(first);
  if (test.type === 'not_operator' && first) return assertion('falsy', first.text);
  if (test.type === 'comparison_operator' && first && second && !third) {
    const compared = comparison(first.text, test.textBetween(first.end, second.start), second.text);
    if (compared) return compared;
  }
  const [value, type] = test.field('arguments')?.children ?? [];
  const isTypeCheck = test.field('function')?.raw === 'isinstance' && value && type;
  return isTypeCheck
    ? assertion('instance', value.text, type.text)
    : assertion('truthy', test.text);
}

function raisedIn(syntax: Syntax<PlainNode>, node: PlainNode): Expectation | undefined {
  const call = node
    .part('with_clause')
    ?.descendants('call')
    .find((each) => {
      return /^(raises|assertRaises(Regex)?)$/.test(chainOf(syntax, each).at(-1) ?? '');
    });
  const action = node.field('body')?.children.at(-1);
  const expected = call?.field('arguments')?.children.map(({ text }) => text);
  return action && expected && assertion('throws', action.text, expected.join(', '));
}

export function readExpectation(
  syntax: Syntax<PlainNode>,
  node: PlainNode,
): Expectation | undefined {
  if (node.type === 'assert_statement') return node.children[0] && truthOf(node.children[0]);
  if (node.type === 'with_statement') return raisedIn(syntax, node);
  const callee = node.type === 'call' ? node.field('function') : undefined;
  const [receiver, name] = [callee?.field('object'), callee?.field('attribute')?.raw];
  if (!receiver || !name?.startsWith('assert')) return undefined;

  const given = node.field('arguments')?.children.map(({ text }) => text) ?? [];
  const [first = '', second = '', ...rest] = given;
  if (/^assert_(not_)?(called|awaited)/.test(name))
    return assertion(name, receiver.text, given.join(', '));
  if (name === 'assertRaises') return assertion('throws', `${second}(${rest.join(', ')})`, first);
  const operator = { assertEqual: '==', assertIn: 'in', assertNotIn: 'not in' }[name];
  return operator ? comparison(first, operator, second) : assertion(name, first, second);
}
