import { join } from 'node:path';
import { withGit } from '../../../../src/git/git.js';
import { resolveAgent } from '../../../../src/agents/engine/workers/agent.js';
import { reprove } from '../../../../src/agents/engine/run/reprove.js';
import { runUnit } from '../../../../src/agents/engine/run/run-unit.js';
import { parseAllowance, remainingAllowance } from '../../../../src/agents/engine/run/spend.js';
import { unitDefaults } from '../../../../src/agents/engine/run/unit.js';
import { openSandbox } from '../../../../src/agents/engine/sandbox/sandbox.js';
import { workerScript } from '../../../support/mesh.js';
import {
  createRepository,
  lines,
  scratchFolder,
  TestRepository,
} from '../../../support/repository.js';

const unit = {
  id: 'u',
  objective: 'Add a line',
  scope: ['a.ts'],
  proof: ['git log && ! test -e veto'],
};
const agent = resolveAgent(
  { command: workerScript('echo added >>a.ts; report accept') },
  process.env,
  '/',
);
const request = {
  ...unitDefaults,
  unit,
  agent,
  pipeline: 'lean',
  sandbox: await openSandbox('none', process.env),
};

it.each(['--mirror', '--depth=1'])('proves a commit in a clone made with %s', async (flag) => {
  const origin = createRepository({ 'a.ts': '' });
  const base = origin.commit({ 'a.ts': 'first\n' });
  const clone = new TestRepository(join(scratchFolder(), 'clone'));
  origin.git('clone', '--quiet', flag, `file://${origin.dir}`, clone.dir);
  const refs = clone.git('for-each-ref');

  const outcome = await withGit(clone.dir, (git) => runUnit({ ...request, git, base }));

  expect(outcome).toMatchObject({ status: 'accepted', files: [{ path: 'a.ts', added: 1 }] });
  expect(clone.git('show', `${outcome.commit}:a.ts`)).toBe('first\nadded');
  expect(clone.git('for-each-ref')).toBe(refs);
});

it('carries a result over to a moved base, unless it conflicts or fails there', async () => {
  const repository = createRepository();
  const base = repository.commit({ 'a.ts': lines(3) });
  const moved = repository.commit({ 'a.ts': `top\n${lines(3).replace('0 = 0', '0 = 1')}` });
  const vetoed = repository.commit({ veto: '' });
  const conflicting = repository.commit({ 'a.ts': `${lines(3)}other\n` });

  const [carried, ...refused] = await withGit(repository.dir, async (git) => {
    const earlier = await runUnit({ ...request, git, base });
    return Promise.all(
      [moved, vetoed, conflicting].map((next) => reprove({ ...request, git, base: next }, earlier)),
    );
  });

  expect(repository.git('rev-parse', `${carried.commit}^`)).toBe(moved);
  expect(repository.git('show', `${carried.commit}:a.ts`)).toMatch(/^top\n.*\nadded$/s);
  expect(refused.map(({ code }) => code)).toEqual([
    'safety_regression_risk',
    'scope_overlap_conflict',
  ]);
});

describe('spend', () => {
  it.each([
    ['40', { runs: 40 }],
    ['1.5M tokens, $5', { tokens: 1_500_000, costUsd: 5 }],
    ['2,000,000 tokens', { tokens: 2_000_000 }],
    ['0 runs', { runs: 0 }],
  ])('reads the allowance %s', (typed, allowance) => {
    expect(parseAllowance(typed)).toEqual(allowance);
  });

  it('counts in each window only what falls inside it, by the tightest measure', () => {
    const records = [
      { at: '2026-01-01T00:00:00Z', runs: 100 },
      { at: '2026-01-10T06:00:00Z', runs: 1, costUsd: 6 },
      { at: '2026-01-10T11:00:00Z', runs: 1, costUsd: 2 },
    ];
    const allowances = { fiveHour: { runs: 4 }, weekly: { runs: 100, costUsd: 10 } };
    expect(remainingAllowance(records, allowances, new Date('2026-01-10T12:00:00Z'))).toEqual({
      remainingFiveHour: 75,
      remainingWeekly: 20,
      runs: 3,
      usedUp: false,
    });
  });
});
