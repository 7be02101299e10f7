import fc from 'fast-check';
import { forecastWaves, nextWave } from '../../../src/agents/engine/waves.js';
import { item } from '../../support/plan.js';

function idsOf(waves) {
  return waves.map((wave) => wave.map(({ id }) => id));
}

function unit(id, fields) {
  return item(id, { scope: [id], ...fields });
}

describe('waves', () => {
  it('go by priority, then by how much a unit unblocks', () => {
    const items = [
      unit('plain'),
      unit('wide'),
      unit('deep'),
      unit('urgent', { priority: 'high' }),
      ...['w1', 'w2'].map((id) => unit(id, { deps: ['wide'] })),
      unit('d1', { deps: ['deep'] }),
      ...['d2', 'd3'].map((id) => unit(id, { deps: ['d1'] })),
    ];
    expect(idsOf([nextWave(items, { limit: 4 })])).toEqual([['urgent', 'deep', 'wide', 'plain']]);
  });

  it('wait for active work, and leave out what can never start', () => {
    const items = [
      unit('src', { status: 'in_progress' }),
      unit('src/a'),
      unit('stuck', { status: 'blocked' }),
      unit('behind', { deps: ['stuck'] }),
      unit('later', { in_plan: false }),
    ];
    expect(idsOf(forecastWaves(items, { limit: 4 }))).toEqual([[], ['src/a']]);
  });

  it('never hold overlapping scopes or an unmet dependency, and drop nothing', () => {
    const path = fc
      .array(fc.constantFrom('a', 'ab', 'b'), { minLength: 1, maxLength: 3 })
      .map((parts) => parts.join('/'));
    const shape = fc.record({
      scope: fc.array(path, { maxLength: 2 }),
      after: fc.array(fc.nat(), { maxLength: 2 }),
      priority: fc.constantFrom('high', 'medium', 'low'),
    });
    function overlap({ scope: first }, { scope: second }) {
      if (first.length === 0 || second.length === 0) return true;
      return first.some((x) =>
        second.some((y) => `${x}/`.startsWith(`${y}/`) || `${y}/`.startsWith(`${x}/`)),
      );
    }
    const plans = fc.array(shape, { minLength: 1, maxLength: 40, size: 'max' });
    const property = fc.property(plans, fc.integer({ min: 1, max: 6 }), (shapes, limit) => {
      const items = shapes.map(({ after, ...fields }, index) =>
        item(`u${index}`, { ...fields, deps: index ? after.map((n) => `u${n % index}`) : [] }),
      );
      const waves = forecastWaves(items, { limit });
      const done = new Set();
      for (const wave of waves) {
        expect(wave.length).toBeLessThanOrEqual(limit);
        expect(wave.filter((a) => wave.some((b) => a !== b && overlap(a, b)))).toEqual([]);
        expect(wave.flatMap(({ deps }) => deps).filter(({ id }) => !done.has(id))).toEqual([]);
        for (const { id } of wave) done.add(id);
      }
      expect([done.size, waves.flat().length]).toEqual([items.length, items.length]);
      expect(nextWave(items, { limit })).toEqual(waves[0]);
    });
    fc.assert(property, { seed: 5, numRuns: 150 });
  });
});
