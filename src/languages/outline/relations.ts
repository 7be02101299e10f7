import { words } from '../../text/phrases.js';
import type { Expectation } from './outline.js';

const denials = {
  is: 'is not',
  was: 'was not',
  has: 'does not have',
  contains: 'does not contain',
  matches: 'does not match',
  throws: 'does not throw',
};

type Relation = [name: RegExp, verb: keyof typeof denials | '', rest?: string, expected?: string];

/** By an assertion's name in lower case, without `assert`, `to`, `be` or `is`. The first match holds. */
const relations: Relation[] = [
  [
    /^((deep|strict) ?)*(|eq|eql|equals?|same|equal values|(array|list|dict|json) (eq|equals?))$/,
    'is',
  ],
  [/^(ok|truthy)$/, 'is', '', 'truthy'],
  [/^(true|false|null|nil|none|undefined|defined|falsy|empty)$/, 'is', '', '$1'],
  [/^(contains?|includes?|contain equal|contains string)$/, 'contains'],
  [/^(match(es)?|regexp?|match object|match inline snapshot)$/, 'matches'],
  [/^(throws?|throw error|raises|rejects|panics|equal error|error (is|contains))$/, 'throws'],
  [/^(have length|len|length of|has size)$/, 'has', 'length'],
  [/^(instance( of)?|an?)$/, 'is', 'a'],
  [/^(close|almost equal|in delta)$/, 'is', 'about'],
  [/^error$/, 'is', '', 'an error'],
  [/^(?:have been |(?=called))(.*)/, 'was', '$1'],
  [/^(?:have|has) (.*)/, 'has', '$1'],
  [/^match (.*)/, '', 'matches $1'],
  [/^\w+s with$/, '', '$&'],
];

/** Reads an assertion from its name, such as `toBeNull`, `assertNotEqual` or `not.to.contain`. */
export function assertion(name: string, actual: string, expected = ''): Expectation {
  const parts = words(name).map((word) => (word === 'ne' ? 'not' : word));
  const denied = parts.includes('not') || parts.includes('no');
  const meaning = parts.filter(
    (word, index) =>
      !/^(assert|to|be|not|no|does)$/.test(word) &&
      !(word === 'is' && parts[index - 1] !== 'error'),
  );
  const asserted = meaning.join(' ');
  const otherwise: Relation = [/.*/, 'is', '$&'];
  const [pattern, verb, rest = '', implied] =
    relations.find(([each]) => each.test(asserted)) ?? otherwise;
  const denial = verb === '' ? 'not' : denials[verb];
  return {
    actual,
    relation: `${denied ? denial : verb} ${asserted.replace(pattern, rest)}`.trim(),
    expected: implied ? asserted.replace(pattern, implied) : expected,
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
  if (!isLiteral(left) || isLiteral(right) || /^[<>]/.test(operator))
    return { actual: left, relation, expected: right };
  const converse = { in: 'contains', 'not in': denials.contains }[operator];
  return { actual: right, relation: converse ?? relation, expected: left };
}

/** For assertions that take the expected value first, as many authors do not. */
export function expectedFirst(name: string, first: string, second: string): Expectation {
  const swapped = isLiteral(second) && !isLiteral(first);
  return swapped ? assertion(name, first, second) : assertion(name, second, first);
}

export function negated(condition: string): string {
  return `not (${condition})`;
}
