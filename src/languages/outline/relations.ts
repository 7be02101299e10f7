import { words } from '../../text/phrases.js';
import type { Expectation } from './outline.js';

/** By an assertion's name in lower case, without `assert`, `to`, `be` or `is`. */
const relations: [name: RegExp, relation: string, expected?: string][] = [
  [
    /^((deep|strict) ?)*(|eq|eql|equals?|same|equal values|(array|list|dict|json) (eq|equals?))$/,
    'is',
  ],
  [/^(ok|truthy)$/, 'is', 'truthy'],
  [/^(true|false|null|nil|none|undefined|defined|falsy|empty)$/, 'is', '$1'],
  [/^(contains?|includes?|contain equal|contains string)$/, 'contains'],
  [/^(match(es)?|regexp?|match object|match inline snapshot)$/, 'matches'],
  [/^(throws?|throw error|raises|rejects|panics|equal error|error (is|contains))$/, 'throws'],
  [/^(have length|len|length of|has size)$/, 'has length'],
  [/^(instance( of)?|an?)$/, 'is a'],
  [/^in$/, 'is in'],
  [/^(close|almost equal|in delta)$/, 'is about'],
  [/^error$/, 'is', 'an error'],
];

const opposites: Record<string, string> = {
  contains: 'does not contain',
  matches: 'does not match',
  throws: 'does not throw',
};

export function opposite(relation: string): string {
  if (/^(is|was)\b/.test(relation))
    return relation.replace(/^\w+/, '$& not').replace(' not not', '');
  if (relation.startsWith('has ')) return relation.replace('has', 'does not have');
  return opposites[relation] ?? `not ${relation}`;
}

function describe(name: string): { relation: string; expected?: string } {
  for (const [pattern, relation, expected] of relations) {
    if (pattern.test(name))
      return { relation, expected: expected && name.replace(pattern, expected) };
  }
  if (name.startsWith('have been ')) return { relation: name.replace('have been', 'was') };
  if (name.startsWith('called')) return { relation: `was ${name}` };
  if (/^(have|has) /.test(name)) return { relation: name.replace('have', 'has') };
  if (name.startsWith('match ')) return { relation: name.replace('match', 'matches') };
  return { relation: /^\w+s with$/.test(name) ? name : `is ${name}` };
}

/** Reads an assertion from its name, such as `toBeNull`, `assertNotEqual` or `not.to.contain`. */
export function assertion(name: string, actual: string, expected = ''): Expectation {
  const parts = words(name).map((word) => (word === 'ne' ? 'not' : word));
  const denied = parts.includes('not') || parts.includes('no');
  const meaning = parts.filter(
    (word, index) =>
      !/^(assert|to|be|not|no|does)$/.test(word) &&
      !(word === 'is' && parts[index - 1] !== 'error'),
  );
  const described = describe(meaning.join(' '));
  return {
    actual,
    relation: denied ? opposite(described.relation) : described.relation,
    expected: described.expected ?? expected,
  };
}

const operators: Record<string, string> = {
  '==': 'is',
  '===': 'is',
  '!=': 'is not',
  '!==': 'is not',
  is: 'is',
  'is not': 'is not',
  in: 'is in',
  'not in': 'is not in',
  '<': 'is less than',
  '<=': 'is at most',
  '>': 'is greater than',
  '>=': 'is at least',
};

export function isLiteral(code: string): boolean {
  return /^([a-z]?["'`]|-?\d|(true|false|null|nil|None|True|False)$)/.test(code);
}

/** Reads an asserted comparison, whichever side holds the literal. */
export function comparison(left: string, operator: string, right: string): Expectation | undefined {
  const relation = operators[operator];
  if (!relation) return undefined;
  if (!isLiteral(left) || isLiteral(right)) return { actual: left, relation, expected: right };
  if (relation === 'is in') return { actual: right, relation: 'contains', expected: left };
  if (relation === 'is not in')
    return { actual: right, relation: opposite('contains'), expected: left };
  const symmetric = relation === 'is' || relation === 'is not';
  return symmetric
    ? { actual: right, relation, expected: left }
    : { actual: left, relation, expected: right };
}

/** For assertions that take the expected value first, as many authors do not. */
export function expectedFirst(name: string, first: string, second: string): Expectation {
  const swapped = isLiteral(second) && !isLiteral(first);
  return swapped ? assertion(name, first, second) : assertion(name, second, first);
}
