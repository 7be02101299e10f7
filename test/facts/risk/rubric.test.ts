import { createClassifier } from '../../../src/change/file-kind.js';
import { parseSettings } from '../../../src/config/parse.js';
import { createRubric } from '../../../src/facts/risk/rubric.js';
import { levelOf } from '../../../src/findings/level.js';
import { sensitiveChange } from '../../../src/findings/rules/sensitive-change.js';

const kindOf = createClassifier({}, () => undefined);

/** The first file carries all the lines. */
function score(paths, lines = 10, settings = '') {
  const files = paths.split(' ').map((path, index) => ({
    path,
    kind: kindOf(path),
    added: index === 0 ? lines : 0,
    deleted: 0,
  }));
  const risk = createRubric(parseSettings(settings, 'sounding.yml').risk)(files);
  return { ...risk, level: levelOf(risk, sensitiveChange({ risk })) };
}

it.each([
  ['middleware/rate-limiter.ts config/rate-limit.ts routes/api.ts', 120, [6, 3, 1, 10, 'B']],
  [
    'auth/jwt-provider.ts auth/session-provider.ts middleware/auth.ts config/auth.ts migrations/20250220_drop_sessions.sql routes/login.ts routes/logout.ts services/user.ts tests/auth.test.ts',
    850,
    [13, 5, 4, 22, 'C'],
  ],
  ['auth/jwt.ts middleware/auth.ts config/auth.ts routes/login.ts', 200, [10, 5, 2, 17, 'C']],
  [
    'tests/payment.test.ts docs/billing.md auth/package-lock.json img/billing.png',
    9000,
    [0, 0, 1, 1, 'A'],
  ],
])('scores %s', (paths, lines, expected) => {
  const { path, layers, magnitude, total, level } = score(paths, lines);
  expect([path, layers, magnitude, total, level]).toEqual(expected);
});

it.each([
  [149, 1],
  [150, 2],
  [499, 2],
  [500, 4],
  [1499, 4],
  [1500, 6],
])('%d lines earn %d', (lines, points) => {
  expect(score('a.ts', lines).magnitude).toBe(points);
});

it.each([
  ['src/author.ts', undefined],
  ['src/environment.ts', undefined],
  ['src/AuthService.ts', 'auth'],
  ['src/OAuth2Client.ts', 'integration'],
  ['PAYMENTS/a.ts', 'payment'],
  ['middleware/auth.ts', 'middleware'],
  ['config/auth/a.ts', 'auth'],
  ['deploy/main.tf', 'infra'],
  ['api/Dockerfile.dev', 'container'],
  ['.env.local', 'config'],
])('%s feeds %s', (path, category) => {
  expect(score(path).categories.map(({ name, files }) => [name, files[0].path])).toEqual(
    category ? [[category, path]] : [],
  );
});

it.each([
  ['src/billing.ts', 1, 'C', ['financial impact']],
  ['config/payment.ts', 1, 'C', ['financial impact']],
  ['middleware/a.ts', 500, 'C', ['global middleware in a large change']],
  ['middleware/a.ts', 499, 'A', []],
  ['routes/auth.ts services/a.ts', 1, 'B', ['auth across several layers']],
  ['auth/a.ts', 1, 'A', []],
  ['Dockerfile', 1, 'B', ['infrastructure change']],
  ['migrations/1.sql', 150, 'B', ['migration in a medium or larger change']],
  ['migrations/1.sql', 149, 'A', []],
])('%s with %d lines is level %s', (paths, lines, level, overrides) => {
  expect(score(paths, lines)).toMatchObject({ level, overrides });
});

it('keeps the score in fast mode', () => {
  expect(score('billing/a.ts', 600, 'risk: { fast: true }')).toMatchObject({
    level: 'A',
    total: 9,
    scoredLevel: 'B',
  });
});

it('takes categories, layers and thresholds from the settings', () => {
  const settings = `risk:
    categories: { ledger: { points: 7, paths: src/books }, payment: false, auth: { points: 1 } }
    layers: { engine: { words: [books] } }
    thresholds: { B: 3, C: 12 }`;
  expect(score('src/books/a.ts billing/b.ts auth/c.ts', 1, settings)).toMatchObject({
    path: 8,
    layers: 3,
    total: 12,
    level: 'C',
  });
  expect(() => score('a.ts', 1, 'risk: { categories: { paymnt: { points: 1 } } }')).toThrow(
    'risk.categories.paymnt matches nothing',
  );
});
