import { Pacing } from '../../../../src/agents/engine/run/pacing.js';

function pacingWith(limits, pipeline = 'strict') {
  const spend = [{ at: new Date().toISOString(), unit: 'earlier', runs: 2, costUsd: 5 }];
  return new Pacing(() => spend, { maxThreads: 12, allowances: {}, ...limits }, pipeline);
}

it.each([
  [{}, 'strict', 11],
  [{ allowances: { weekly: { runs: 7 } } }, 'strict', 2],
  [{ allowances: { weekly: { runs: 7 } } }, 'lean', 5],
  [{ allowances: { fiveHour: { costUsd: 5 } } }, 'lean', 0],
  [{ remainingWeekly: 20 }, 'lean', 4],
  [{ remainingFiveHour: 0 }, 'lean', 0],
])('%j leaves a %s run room for %d units beside one', (limits, pipeline, slots) => {
  expect(pacingWith(limits, pipeline).room(1).slots).toBe(slots);
});

it('keeps the last runs for the unit that reserved them', () => {
  const pacing = pacingWith({ allowances: { weekly: { runs: 4 } } });
  pacing.reserve('a');
  expect([pacing.maySpend('a'), pacing.maySpend('b')]).toEqual([true, false]);
  pacing.release('a');
  expect(pacing.maySpend('b')).toBe(true);
});

it.each([{ remainingWeekly: 0 }, { allowances: { fiveHour: { costUsd: 5 } } }])(
  'lets nothing more be spent under %j',
  (limits) => {
    expect(pacingWith(limits).maySpend('a')).toBe(false);
  },
);
