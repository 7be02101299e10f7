import { findingsOf } from '../../src/findings/findings.js';
import { levelOf } from '../../src/findings/level.js';
import { recordFindings } from '../../src/report/findings.js';
import { failedGates, parseGate } from '../../src/report/gate.js';
import { contract, docsFinding, factsWith, file, use } from '../support/facts.js';

function recorded(given) {
  return recordFindings(findingsOf(factsWith(given)));
}

function found(given) {
  return recorded(given).map(
    ({ rule, severity, path, line }) => `${rule} ${severity} ${path}${line ? `:${line}` : ''}`,
  );
}

const breaking = { breaking: true };
const publicBreak = { breaking: true, surface: 'public' };
const dependency = { kind: 'dependency', path: 'package.json' };
const secret = { path: 'key.ts', line: 1, rule: 'GitHub token' };
const payment = { rule: 'financial impact', level: 'C', files: ['pay.ts'] };

it.each([
  ['a harmless change', { uses: [use(9)] }, []],
  ['a public break', publicBreak, ['public-break warning api.ts:3']],
  [
    'a removal, whose line is gone',
    { ...publicBreak, change: 'removed' },
    ['public-break warning api.ts'],
  ],
  ['an internal break that nothing uses', { ...breaking, uses: [] }, []],
  [
    'an internal break with every use updated',
    { ...breaking, uses: [use(9, { updated: true })] },
    [],
  ],
  ['a use that is unaffected', { ...breaking, uses: [use(9, { unaffected: true })] }, []],
  [
    'uses left as they were',
    { ...breaking, uses: [use(4), use(9)] },
    ['stale-use warning main.ts:4', 'stale-use warning main.ts:9'],
  ],
  [
    'an edited use that still cannot work',
    { ...breaking, uses: [use(9, { updated: true, broken: true })] },
    ['stale-use warning main.ts:9'],
  ],
  [
    'a public break with a stale use',
    { ...publicBreak, uses: [use(9)] },
    ['stale-use warning main.ts:9', 'public-break warning api.ts:3'],
  ],
  ['a break whose uses are unknown', breaking, ['internal-break warning api.ts:3']],
  ['lost data', { destructive: true }, ['data-loss warning api.ts:3']],
  ['wider access', { widens: true }, ['wider-access warning api.ts:3']],
  ['a major upgrade', { ...dependency, bump: 'major' }, ['major-upgrade info package.json:3']],
  ['a major upgrade of a tool', { ...dependency, bump: 'major', development: true }, []],
  ['a minor upgrade', { ...dependency, bump: 'minor' }, []],
  ['a new dependency', { ...dependency, change: 'added' }, ['new-dependency info package.json:3']],
  ['a new tool', { ...dependency, change: 'added', development: true }, []],
  ['a new variable', { kind: 'env', change: 'added' }, ['new-variable info api.ts:3']],
  [
    'a new required variable',
    { kind: 'env', change: 'added', ...publicBreak },
    ['public-break warning api.ts:3'],
  ],
])('a contract: %s', (_, given, expected) => {
  expect(found({ contracts: [contract(given)] })).toEqual(expected);
});

it.each([
  ['a secret', { secrets: [secret] }, ['secret error key.ts:1']],
  [
    'an import of a deleted file',
    { architecture: { brokenImports: [{ from: 'a.ts', to: 'b.ts' }] } },
    ['broken-import error a.ts'],
  ],
  ['a cycle', { architecture: { newCycles: [['b.ts', 'a.ts']] } }, ['import-cycle warning a.ts']],
  ['a docs error', { docs: [docsFinding()] }, ['broken-link error a.md:2']],
  ['a docs note', { docs: [docsFinding({ severity: 'info' })] }, []],
  ['a submodule', { files: [file('lib', { type: 'submodule' })] }, ['unusual-file info lib']],
  ['a link', { files: [file('to', { type: 'symlink' })] }, ['unusual-file info to']],
  ['a deleted link', { files: [file('to', { type: 'symlink', status: 'deleted' })] }, []],
  ['an executable', { files: [file('run', { mode: '100755' })] }, ['unusual-file info run']],
  ['an executable among tests', { files: [file('run', { mode: '100755', kind: 'test' })] }, []],
  [
    'a missing companion',
    { likelihood: { missingCompanions: [{ path: 'b.ts', with: 'a.ts', together: 9, of: 10 }] } },
    ['missing-companion info a.ts'],
  ],
  ['a hard rule', { risk: { hardRules: [payment] } }, ['sensitive-change info pay.ts']],
])('%s', (_, given, expected) => {
  expect(found(given)).toEqual(expected);
});

it.each([
  ['15 new lines', 15, true, [], 'warning'],
  ['14 new lines', 14, true, [], 'info'],
  ['a repository whose tests import nothing', 99, false, [], 'info'],
  ['a migration', 99, true, [contract({ kind: 'database', path: 'a.ts' })], 'info'],
])('an untested file: %s', (_, added, testsTraced, contracts, severity) => {
  const architecture = { untested: ['a.ts'], testsTraced };
  expect(found({ files: [file('a.ts', { added })], architecture, contracts })).toEqual([
    `untested ${severity} a.ts`,
  ]);
});

const everything = {
  files: [file('run', { mode: '100755' }), file('new.ts', { added: 20 })],
  risk: { hardRules: [payment], level: 'C', total: 9 },
  likelihood: { missingCompanions: [{ path: 'b.ts', with: 'a.ts', together: 9, of: 10 }] },
  docs: [docsFinding()],
  contracts: [
    contract({ kind: 'env', name: 'HOST', change: 'added' }),
    contract({ ...dependency, name: 'left-pad', change: 'added', detail: 'is a new dependency' }),
    contract({ ...dependency, name: 'zod', bump: 'major' }),
    contract({ ...breaking, name: 'Store' }),
    contract({ ...publicBreak, name: 'open', detail: 'is now async' }),
    contract({ ...publicBreak, kind: 'env', name: 'KEY', change: 'added' }),
    contract({ name: 'GET /a', widens: true }),
    contract({
      ...breaking,
      uses: [use(4), use(9, { updated: true, broken: true })],
      detail: 'now requires `to`',
    }),
    contract({ ...publicBreak, name: 'users', destructive: true, detail: 'is dropped' }),
  ],
  architecture: {
    brokenImports: [{ from: 'a.ts', to: 'b.ts' }],
    newCycles: [['b.ts', 'a.ts']],
    untested: ['new.ts'],
  },
  secrets: [secret],
};

it('ranks the findings, and words each', () => {
  expect(recorded(everything).map(({ rule, message }) => `${rule}: ${message}`)).toEqual([
    'secret: This line adds what looks like a secret (GitHub token). Revoke it: it stays in the history.',
    'broken-import: This file still imports `b.ts`, which the change deletes or moves.',
    'data-loss: `users` is dropped. Reverting the code does not bring stored data back.',
    'stale-use: `send` now requires `to`, and this use is not updated.',
    'stale-use: `send` now requires `to`, and this use no longer fits.',
    'wider-access: `GET /a` changes.',
    'public-break: `KEY` changes. This is a breaking change.',
    'public-break: `open` is now async. This is a breaking change.',
    'public-break: `users` is dropped. This is a breaking change.',
    'internal-break: `Store` changes. This is a breaking change.',
    'import-cycle: A new import cycle runs through `b.ts` → `a.ts`.',

    'broken-link: Leads nowhere.',
    'major-upgrade: `zod` changes.',
    'untested: No test imports this file, directly or through others (20 added lines).',
    'new-dependency: `left-pad` is a new dependency.',
    'new-variable: `HOST` changes.',
    'missing-companion: `b.ts` is not in this change, though it went with this file in 9 of its last 10 changes.',
    'unusual-file: This file becomes executable.',
    'sensitive-change: The rubric asks for at least level C for financial impact.',
  ]);
});

it('gives every finding an id of its own', () => {
  const ids = recorded(everything).map(({ id }) => id);
  expect(new Set(ids).size).toBe(19);
});

it.each([
  [
    'a line moves',
    { contracts: [contract(publicBreak)] },
    { contracts: [contract({ ...publicBreak, line: 40 })] },
  ],
  [
    'the break grows',
    { contracts: [contract(publicBreak)] },
    { contracts: [contract({ ...publicBreak, detail: 'changes more' })] },
  ],
  [
    'a graver finding comes',
    { contracts: [contract(publicBreak)] },
    { contracts: [contract(publicBreak)], secrets: [secret] },
  ],
  [
    'a cycle is told from another file',
    { architecture: { newCycles: [['a.ts', 'b.ts']] } },
    { architecture: { newCycles: [['b.ts', 'a.ts']] } },
  ],
  [
    'a count changes',
    { docs: [docsFinding({ message: 'Used in 8 of 9 pages.' })] },
    { docs: [docsFinding({ message: 'Used in 9 of 10 pages.' })] },
  ],
  [
    'a hard rule gains a file',
    { risk: { hardRules: [payment] } },
    { risk: { hardRules: [{ ...payment, files: ['a.ts', 'pay.ts'] }] } },
  ],
])('an id stays when %s', (_, first, second) => {
  expect(recorded(second).at(-1).id).toBe(recorded(first)[0].id);
});

it('tells docs findings apart by their subject, however they are worded', () => {
  const [one, two] = ['v1.md', 'v2.md'].map((subject) => docsFinding({ subject }));
  const [first, second] = recorded({ docs: [one, two] });
  expect(recorded({ docs: [{ ...two, message: 'It should be v3.md.' }] })[0].id).toBe(second.id);
  expect(first.id).not.toBe(second.id);
});

it('keeps an acknowledged docs finding, with its reason and its id', () => {
  const [open] = recorded({ docs: [docsFinding()] });
  const docs = [docsFinding({ severity: 'info', acknowledged: 'The page comes next.' })];
  expect(recorded({ docs })).toEqual([
    { ...open, severity: 'info', accepted: { reason: 'The page comes next.' } },
  ]);
  expect(failedGates(factsWith({ docs }), parseGate('docs'))).toEqual([]);
});

it.each([
  ['breaking', '5 breaking changes'],
  ['cycle', '1 new import cycle'],
  ['secret', '1 added secret'],
  ['docs', '1 docs error'],
  ['untested', '1 untested file'],
])('--fail-on %s counts its findings', (condition, reason) => {
  expect(failedGates(factsWith(everything), parseGate(condition))).toEqual([reason]);
  expect(failedGates(factsWith(), parseGate(condition))).toEqual([]);
});

it.each([
  ['A', false, [], 'A'],
  ['A', false, [undefined, 'B'], 'B'],
  ['A', false, ['B', 'C'], 'C'],
  ['C', false, ['B'], 'C'],
  ['C', true, ['C'], 'A'],
])('points for %s, fast %s, findings for %j: level %s', (scoredLevel, fast, asked, level) => {
  expect(
    levelOf(
      { scoredLevel, fast },
      asked.map((it) => ({ level: it })),
    ),
  ).toBe(level);
});
