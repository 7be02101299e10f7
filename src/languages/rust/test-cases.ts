import type { Expectation } from '../outline/outline.js';
import type { PlainNode } from '../outline/plain-tree.js';
import { assertion, comparison } from '../outline/relations.js';
import type { TestSite } from '../outline/syntax.js';
import { isTest, itemsOf } from './attributes.js';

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

/** A macro's arguments, which the grammar leaves as loose tokens with commas between them. */
function argumentsOf(tokens: PlainNode): string[] {
  const given: string[] = [];
  let start = tokens.parts[0]?.start ?? 0;
  for (const [index, part] of tokens.parts.entries()) {
    const next = tokens.parts[index + 1];
    if (next && !tokens.textBetween(part.end, next.start).includes(',')) continue;
    given.push(tokens.textBetween(start, part.end));
    start = next?.start ?? 0;
  }
  return given;
}

export function readExpectation(node: PlainNode): Expectation | undefined {
  const tokens = node.type === 'macro_invocation' ? node.part('token_tree') : undefined;
  const name = node.field('macro')?.raw.replace(/^.*::/, '') ?? '';
  if (!tokens || !name.startsWith('assert')) return undefined;
  const [first = '', second = ''] = argumentsOf(tokens);
  if (name === 'assert_eq' || name === 'assert_ne')
    return comparison(first, name === 'assert_eq' ? '==' : '!=', second);
  if (name !== 'assert') return assertion(name, first, second);

  const [macro, bang, inner] = tokens.parts;
  if (macro?.raw === 'matches' && bang?.raw === '!' && inner) {
    const [actual = '', ...pattern] = argumentsOf(inner);
    return assertion('matches', actual, pattern.join(', '));
  }
  return first.startsWith('!') ? assertion('false', first.slice(1)) : assertion('true', first);
}
