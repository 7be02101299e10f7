import { parseSteps, parseUnits, selectWave, slice } from '../../../src/agents/engine/slice.js';
import { parseOrchPlan } from '../../../src/agents/plan/orchplan.js';
import { parseSnapshot } from '../../../src/agents/plan/snapshot.js';
import { sounding } from '../../support/cli.js';
import { createRepository } from '../../support/repository.js';

it.each([
  { depends_on: ['a', 'b'] },
  { dependsOn: ['a', 'b'] },
  { 'Depends-On': 'a, b' },
  { deps: [{ id: 'a' }, 'b'] },
  { blockedBy: ['a', 'b'] },
  { deps: [], dependencies: ['a', 'b'] },
  { deps: ['a'], depends_on: ['a', 'b'] },
])('every reader of tasks takes %j', (dependencies) => {
  const tasks = [{ id: 'c', ...dependencies }, { id: 'a' }, { id: 'b' }];
  const steps = tasks.map((task) => ({ ...task, step: task.id }));
  for (const { items, warnings } of [
    parseOrchPlan(JSON.stringify({ tasks }), 'plan.json'),
    parseSnapshot(steps, 'plan.json'),
  ]) {
    expect(items[0].deps).toEqual([
      { id: 'a', type: 'blocks' },
      { id: 'b', type: 'blocks' },
    ]);
    expect(warnings).toEqual([]);
  }
  expect(slice(parseSteps(steps, 'plan.json'))[0].depends_on).toEqual(['a', 'b']);
  const units = parseUnits(
    tasks.map((task) => ({ ...task, unit_scope: task.id })),
    'units.json',
  );
  expect(selectWave(units, 9).map(({ id }) => id)).toEqual(['a', 'b']);
});

it.each([
  [
    'import-orchplan',
    { owner: 'me', tasks: [{ id: 'a', validaton: 'make' }] },
    [
      '"owner" is not',
      '"validaton" of "a" is not understood, and has no effect. Did you mean "validation"?',
    ],
  ],
  [
    'import-plan',
    [{ id: 'a', step: 'A', waitsFor: ['b'] }],
    ['"waitsFor" of "a" is not understood'],
  ],
])('%s names the keys that it does not understand', async (command, plan, named) => {
  const { dir } = createRepository().write({ 'plan.json': JSON.stringify(plan) });
  const { code, stderr } = await sounding(dir, ['st', command, '--input', 'plan.json']);
  expect(code).toBe(0);
  expect(stderr.trim().split('\n')).toEqual(named.map((text) => expect.stringContaining(text)));
});
