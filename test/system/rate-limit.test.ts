import { rateLimitMs, retryAfterMs } from '../../src/system/rate-limit.js';

const now = Date.parse('2030-01-01T00:00:00Z');
const spent = { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': `${now / 1000 + 90}` };

beforeAll(() => import.meta.jest.useFakeTimers({ now }));
afterAll(() => import.meta.jest.useRealTimers());

it.each([
  ['7', 7000],
  ['1.5', 1500],
  ['0', 0],
  ['Tue, 01 Jan 2030 00:02:00 GMT', 120_000],
  ['Mon, 31 Dec 2029 00:00:00 GMT', 0],
  ['soon', undefined],
  ['', undefined],
])('reads Retry-After: %j as %j ms', (value, expected) => {
  expect(retryAfterMs(new Headers({ 'retry-after': value }))).toBe(expected);
});

it.each([
  ['a spent quota, until a second past its reset', 403, spent, '', 91_000],
  ['Retry-After before the reset', 403, { ...spent, 'retry-after': '3' }, '', 3000],
  ['a reset that has passed', 429, { ...spent, 'x-ratelimit-reset': '1' }, '', 1000],
  ['a spent quota with no reset', 403, { 'x-ratelimit-remaining': '0' }, '', 60_000],
  ['a bare 429', 429, {}, '', 60_000],
  ['a secondary limit', 403, {}, 'You exceeded a secondary rate limit', 60_000],
  ['a missing permission', 403, { ...spent, 'x-ratelimit-remaining': '9' }, 'Forbidden', undefined],
  ['the last request of a quota', 404, spent, '', undefined],
  ['an outage', 503, { 'retry-after': '3' }, '', undefined],
])('knows how long to wait after %s', (_name, status, headers, text, expected) => {
  expect(rateLimitMs({ status, headers: new Headers(headers), text })).toBe(expected);
});

it('waits longer with each try when no time is named', () => {
  expect(rateLimitMs({ status: 429, headers: new Headers(), text: '' }, 3)).toBe(180_000);
});
