import { purposeOf } from '../../../src/facts/risk/likelihood/footprint.js';
import { signals } from '../../../src/facts/risk/likelihood/signals.js';
import { weights } from '../../../src/facts/risk/likelihood/weights.js';

it('reads the signals that have weight, and no other', () => {
  const weighted = Object.keys(weights.signals).filter((name) => weights.signals[name] > 0);
  expect(signals.map(({ name }) => name)).toEqual(weighted);
});

it.each([
  ['fix(cart)!: keep the total', 'fix'],
  ['Revert "Add a cart"', 'fix'],
  ['Fixed a regression', 'fix'],
  ['Fix a typo', 'other'],
  ['chore: fix the build', 'other'],
  ['feat: fix totals in place', 'feature'],
  ['cart: add coupons', 'feature'],
  ['perf: cache totals', 'refactor'],
  ['Clean up the cart', 'refactor'],
  ['Update the prefix', 'other'],
])('takes %j for %s', (subject, purpose) => {
  expect(purposeOf(subject)).toBe(purpose);
});
