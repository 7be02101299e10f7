import type { Expectation } from '../outline/outline.js';
import type { PlainNode } from '../outline/plain-tree.js';
import { assertion, comparison } from '../outline/relations.js';
import type { TestSite } from '../outline/syntax.js';
import { isTest, itemsOf } from './attributes.js';
import { argumentsOf } from './tokens.js';

export function findTests(list: PlainNode | undefined, suite = ''): TestSite<PlainNode>[] {
  return itemsOf(list).flatMap((item) => {
    const { node, attributes } = item;
    const title = node.field('name')?.raw ?? '';
    if (node.type === 'mod_item')
      return findTests(node.field('body'), /^tests?$/.test(title) ? suite : title);
    if (!isTest(item)) return [];
    const rows = attributes
      .filter(({ raw }) => /^#\[(case|test_case)\b/.test(raw))
      .flatMap((each) => each.descendants('token_tree'));
    return { node, title, suite, statements: node.field('body')?.children ?? [], rows };
  });
}

function textsOf(tokens: PlainNode): string[] {
  return argumentsOf(tokens, 'parts').map((group) =>
    tokens.textBetween(group[0]?.start ?? 0, group.at(-1)?.end ?? 0),
  );
}

export function readExpectation(node: PlainNode): Expectation | undefined {
  const tokens = node.type === 'macro_invocation' ? node.part('token_tree') : undefined;
  const name = node.field('macro')?.raw.replace(/^.*::/, '') ?? '';
  if (!tokens || !name.startsWith('assert')) return undefined;
  const [first = '', second = ''] = textsOf(tokens);
  if (name === 'assert_eq' || name === 'assert_ne')
    return comparison(first, name === 'assert_eq' ? '==' : '!=', second);
  if (name !== 'assert') return assertion(name, first, second);

  const [macro, bang, inner] = tokens.parts;
  if (macro?.raw === 'matches' && bang?.raw === '!' && inner) {
    const [actual = '', ...pattern] = textsOf(inner);
    return assertion('matches', actual, pattern.join(', '));
  }
  return first.startsWith('!') ? assertion('false', first.slice(1)) : assertion('true', first);
}
