// The changes that the release was run on. Editing one changes commit ids, so record again after it.
import { chmodSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { createRepository, lines, type Files } from '../support/repository.js';

function manifest(dependencies) {
  const fields = { name: 'ferry', version: '1.0.0', exports: './src/client/index.ts' };
  return `${JSON.stringify({ ...fields, scripts: { test: 'jest' }, dependencies }, null, 2)}\n`;
}

function workflow(contents) {
  return `on: push
permissions:
  contents: ${contents}
jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - run: npm test
`;
}

function test(name, from, title, call, value) {
  return `import { ${name} } from '${from}';

it('${title}', () => {
  expect(${call}).toBe(${value});
});
`;
}

const base = {
  'package.json': manifest({ express: '^4.18.0', pg: '^8.11.0' }),
  'README.md': '# Ferry\n\nBook a crosing. See the [guide](docs/guide.md).\n',
  'docs/guide.md':
    '# Guide\n\nCall `connect` first, then `listPorts`.\n\n## Settings\n\n`SESSION_MINUTES` is 60.\n',
  '.github/CODEOWNERS': 'src/ @ferry/core\nmigrations/ @ferry/data\n',
  '.github/workflows/ci.yml': workflow('read'),
  'scripts/deploy.sh': '#!/bin/sh\necho deploy\n',
  'migrations/001_tickets.sql':
    'CREATE TABLE tickets (id integer PRIMARY KEY, seat text, note text, price integer);\nCREATE TABLE vouchers (id integer);\n',
  'src/client/index.ts': `export function connect(url: string, retries = 3) {
  return { url, retries };
}

export function listPorts() {
  return ['Dover'];
}

export function listShips() {
  return 2 * 7;
}

export class Timetable {
  next(port: string) {
    return port;
  }
}
`,
  'src/auth/session.ts': `export const minutes = process.env.SESSION_MINUTES ?? '60';

export function verify(token: string) {
  return token.length > 0;
}
`,
  'src/auth/session.test.ts': test('verify', './session', 'takes a token', "verify('a')", true),
  'src/fares/fare.ts': 'export function fare(miles: number) {\n  return miles * 2;\n}\n',
  'src/fares/fare.test.ts': test('fare', './fare', 'charges by the mile', 'fare(3)', 6),
  'src/fares/rates.ts': 'export const rates = [1];\n',
  'src/fares/rates.test.ts': test('rates', './rates', 'starts at one', 'rates[0]', 1),
  'src/legacy/print.ts': 'export function print(text: string) {\n  return `[${text}]`;\n}\n',
  'src/storage/tickets.ts': 'export function save(seat: string) {\n  return { seat };\n}\n',
  'src/jobs/nightly.ts': `import { verify } from '../auth/session';
import { print } from '../legacy/print';

export function nightly() {
  return verify('cron') && print('done');
}
`,
  'src/jobs/main.ts': "import { nightly } from './nightly';\n\nnightly();\n",
  'src/routes/tickets.ts': `import express from 'express';
import { fare } from '../fares/fare';
import { save } from '../storage/tickets';

export const router = express.Router();
router.post('/tickets', (request, response) => response.json(save(request.body.seat)));
router.get('/fares', (request, response) => response.json(fare(1)));
`,
};

const brokenClient = `export function connect(url: string, retries = 0) {
  return { url, retries };
}

export class Timetable {
  next(port: string, day: Date) {
    return port + day.getDay();
  }
}
`;

const brokenSession = `export const minutes = process.env.SESSION_MINUTES ?? '15';

export function verify(token: string, audience: string) {
  if (!audience) throw new Error('no audience');
  return token.startsWith(audience);
}
`;

/** In two parts, so that no scanner finds it in this file. */
const token = ['ghp', 'Zq8Lw3Xv7Rt2Ky6Np1Bm5Hc9Df4Gj0Sa8Ue3'].join('_');

const overhaul = {
  'package.json': manifest({ express: '^5.0.0', pg: '^8.11.0', stripe: '^14.0.0' }),
  '.github/workflows/ci.yml': workflow('write'),
  'docs/refunds.md': '# Refunds\n\nSee the [terms](terms.md).\n',
  'migrations/002_refunds.sql': `CREATE TABLE refunds (id integer PRIMARY KEY);
ALTER TABLE tickets DROP COLUMN note;
UPDATE tickets SET price = price * 100;
`,
  'src/client/index.ts': `${brokenClient}
/** Asks for the money back. */
export function requestRefund(ticket: number) {
  return { ticket };
}
`,
  'src/auth/session.ts': brokenSession,
  'src/auth/session.test.ts': null,
  'src/legacy/print.ts': null,
  'src/fares/rates.ts': 'export const rates = [1;\nfunction (\n',
  'src/billing/gateway.ts': `import Stripe from 'stripe';

const fallback = '${token}';
const stripe = new Stripe(process.env.STRIPE_KEY ?? fallback);

export class Gateway {
  pay(cents: number) {
    // TODO: retry when the bank is down
    console.warn('paying out');
    return stripe.refunds.create({ amount: cents });
  }
}
`,
  'src/billing/refund.ts': `import { save } from '../storage/tickets';
import { Gateway } from './gateway';

/** Half of the price comes back on the last day. */
export function refundFor(price: number, days: number) {
  if (days < 0) throw new RangeError('the ferry has left');
  return days < 1 ? price / 2 : price;
}

export function refund(seat: string, price: number) {
  new Gateway().pay(refundFor(price, 1));
  return save(seat);
}
`,
  'src/billing/refund.test.ts': `${test('refundFor', './refund', 'halves a late refund', 'refundFor(80, 0)', 40)}
it('refuses after departure', () => {
  expect(() => refundFor(80, -1)).toThrow('the ferry has left');
});
`,
  'src/storage/tickets.ts': `import { refundFor } from '../billing/refund';

export function save(seat: string) {
  return { seat, refundable: refundFor(10, 2) };
}
`,
  'src/routes/tickets.ts': `import express from 'express';
import { refund } from '../billing/refund';
import { save } from '../storage/tickets';

export const router = express.Router();
router.post('/tickets', (request, response) => response.json(save(request.body.seat)));
router.post('/refunds', (request, response) => response.status(201).json(refund(request.body.seat, 5)));
`,
};

/** A comment points at five things at most, so it takes several changes to show every kind. */
const changes: Record<string, [message: string, files: Files]> = {
  overhaul: [
    'Refund cancelled tickets\n\nPassengers had to phone for a refund. We use Stripe instead of bank transfers because it settles in a day.',
    overhaul,
  ],
  breaks: [
    'Tighten the client',
    {
      'src/client/index.ts': brokenClient,
      'src/auth/session.ts': brokenSession,
      'migrations/002_prices.sql': 'UPDATE tickets SET price = price * 100;\n',
    },
  ],
  upkeep: [
    'Update the tools',
    {
      'package.json': manifest({ express: '^5.0.0', pg: '^9.0.0', zod: '^4.0.0' }),
      '.github/workflows/ci.yml': workflow('write'),
      'docs/guide.md': `${base['docs/guide.md']}\nSee the [terms](terms.md).\n`,
      'src/fares/zones.ts': lines(16, 'const zone'),
    },
  ],
  oddities: [
    'Deploy by region',
    { 'src/fares/rates.ts': 'export const rates = [1, Number(process.env.PEAK_RATE)];\n' },
  ],
  typo: ['Fix a typo', { 'README.md': base['README.md'].replace('crosing', 'crossing') }],
};

export const changeNames = Object.keys(changes);

function addOddities(repository) {
  chmodSync(join(repository.dir, 'scripts/deploy.sh'), 0o755);
  symlinkSync('scripts/deploy.sh', join(repository.dir, 'deploy'));
  repository.write({ 'charts/.keep': '' }).write({ 'charts/.keep': null });
  repository.git('update-index', '--add', '--cacheinfo', `160000,${'1'.repeat(40)},charts`);
}

/** A repository on `main`, with a branch for each change. */
export function createFerry() {
  const repository = createRepository(base);
  // Two files that go together, and are often fixed.
  for (let round = 1; round <= 6; round++) {
    const files = {
      'src/fares/rates.ts': `export const rates = [1, ${round}];\n`,
      'src/fares/labels.ts': `export const labels = ['day', 'zone ${round}'];\n`,
    };
    repository.commit(files, `Fix the rate of zone ${round}`);
  }
  for (const [name, [message, files]] of Object.entries(changes)) {
    repository.git('switch', '--quiet', '--create', name, 'main');
    if (name === 'oddities') addOddities(repository);
    repository.commit(files, message);
  }
  repository.git('switch', '--quiet', 'main');
  return repository;
}
