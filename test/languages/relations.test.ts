import { assertion, comparison } from '../../src/languages/outline/relations.js';

function stated({ actual, relation, expected }) {
  return `${actual} ${relation} ${expected}`;
}

it.each([
  ['toBe', 'a is b'],
  ['not.toStrictEqual', 'a is not b'],
  ['assertIsNone', 'a is none'],
  ['assertNotIn', 'a is not in b'],
  ['not.toContain', 'a does not contain b'],
  ['assertDoesNotThrow', 'a does not throw b'],
  ['NoError', 'a is not an error'],
  ['ErrorIs', 'a throws b'],
  ['not.toHaveLength', 'a does not have length b'],
  ['toHaveProperty', 'a has property b'],
  ['not.toHaveBeenCalledWith', 'a was not called with b'],
  ['assert_called_once_with', 'a was called once with b'],
  ['toBeInstanceOf', 'a is a b'],
  ['toBeGreaterThan', 'a is greater than b'],
  ['toMatchSnapshot', 'a matches snapshot b'],
  ['startsWith', 'a starts with b'],
])('reads the assertion %s as "%s"', (name, expected) => {
  expect(stated(assertion(name, 'a', 'b'))).toBe(expected);
});

it.each([
  ['size', '==', '3', 'size is 3'],
  ['3', '!=', 'size', 'size is not 3'],
  ['3', '<', 'size', '3 is less than size'],
  ['"a"', 'in', 'names', 'names contains "a"'],
  ['"a"', 'not in', 'names', 'names does not contain "a"'],
  ['name', 'in', 'names', 'name is in names'],
])('reads %s %s %s as "%s"', (left, operator, right, expected) => {
  expect(stated(comparison(left, operator, right))).toBe(expected);
});
