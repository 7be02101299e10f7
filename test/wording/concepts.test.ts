import { byChange } from '../../src/wording/concepts/phrases.js';

it.each([
  [{}, undefined],
  [{ changed: 'a' }, 'Change `a`'],
  [{ added: 'a b c d' }, 'Add `a`, `b` and 2 more'],
  [{ removed: 'b', added: 'a a' }, 'Add `a` and remove `b`'],
  [{ added: 'a b', changed: 'c' }, 'Add `a` and `b`, and change `c`'],
  [{ added: 'a b c', removed: 'd', changed: 'e' }, 'Add `a` and 2 more, and remove `d`'],
])('names %j as %s', (given, expected) => {
  const items = Object.entries(given).flatMap(([change, names]) =>
    names.split(' ').map((name) => ({ name, change })),
  );
  expect(byChange(items)).toBe(expected);
});
