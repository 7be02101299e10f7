import { expect, it } from 'vitest';
import { quoteRefund } from './refund.js';

it('pays back half with three days of notice', () => {
  const refund = quoteRefund(12000, new Date('2026-07-10'), new Date('2026-07-07'));
  expect(refund.daysOfNotice).toBe(3);
  expect(refund.amount).toBe(6000);
});

it('refuses a stay that has begun', () => {
  const late = () => quoteRefund(12000, new Date('2026-07-10'), new Date('2026-07-11'));
  expect(late).toThrow('The stay has already begun');
});
