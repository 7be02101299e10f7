import fc from 'fast-check';
import { InputError } from '../../../src/errors.js';
import * as claims from '../../../src/agents/plan/claims.js';
import { diagnose } from '../../../src/agents/plan/doctor.js';
import * as edits from '../../../src/agents/plan/edits.js';
import { changeItem, executors, proofStates, statuses } from '../../../src/agents/plan/item.js';
import { lockRoots, LockTable } from '../../../src/agents/plan/lock-roots.js';
import { applyMeshResults } from '../../../src/agents/plan/mesh-results.js';
import { parseOrchPlan } from '../../../src/agents/plan/orchplan.js';
import { parsePlan, revisePlan, serializePlan } from '../../../src/agents/plan/plan-text.js';
import { scopeMatcher } from '../../../src/agents/plan/scope.js';
import { formatCsv, parseCsv } from '../../../src/text/csv.js';
import { item } from '../../support/plan.js';

const now = new Date('2026-01-01T00:00:00Z');
const mutation = { actor: 'test', now };

function unlessRefused(attempt) {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

describe('lock roots', () => {
  it.each([
    [['./lib//db/*.ts'], ['lib/db']],
    [['lib/db*.ts'], ['lib']],
    [['lib\\db\\'], ['lib/db']],
    [['a/**', 'a/**/*'], ['a']],
    [['src/{a,b}/x.ts'], ['src']],
    [['a/../b'], ['b']],
    [['../out'], ['.']],
    [['a', '*.md'], ['.']],
    [[], ['.']],
  ])('%j locks %j', (scope, roots) => expect(lockRoots(scope)).toEqual(roots));

  it('overlap whenever two scopes match one path', () => {
    function pathOf(...names) {
      const segments = fc.array(fc.constantFrom(...names), { minLength: 1, maxLength: 3 });
      return segments.map((parts) => parts.join('/'));
    }
    const glob = pathOf('a', 'ab', 'a*', '*', '**', '{a,ab}', '[ab]', '(a)', '?b', '.');
    let shared = 0;
    const property = fc.property(glob, glob, pathOf('a', 'ab', '(a)'), (first, second, path) => {
      if (!scopeMatcher([first])(path) || !scopeMatcher([second])(path)) return;
      shared += 1;
      const locks = new LockTable();
      locks.hold('first', lockRoots([first]));
      expect(locks.holderOf(lockRoots([second]))).toBe('first');
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
    expect(shared).toBeGreaterThan(100);
  });
});

describe('any sequence of commands', () => {
  const id = fc.constantFrom('a', 'b', 'c', 'd');
  const ids = fc.uniqueArray(id, { maxLength: 2 });
  const scope = fc.constantFrom([], ['x'], ['x/y'], ['z'], ['w/*.ts']);
  const proof = fc.constantFrom(...proofStates);
  const status = fc.constantFrom(...statuses);
  function command(apply, ...parts) {
    return fc.tuple(...parts).map((args) => (items) => apply(items, ...args));
  }
  function claim(items, claimed, executor) {
    return claims.claim(items, { ids: claimed, executor, owner: 'me', now });
  }
  const commands = fc.oneof(
    command(
      (items, name, fields) => edits.upsert(items, [item(name, fields)]),
      id,
      fc.record({ deps: ids, scope, status, in_plan: fc.boolean() }),
    ),
    command(edits.remove, id),
    command(edits.select, fc.record({ ids })),
    command(edits.deselect, fc.record({ ids })),
    command((items, name, to) => changeItem(items, name, () => ({ status: to })), id, status),
    command(
      (items, name, deps) =>
        changeItem(items, name, () => ({ deps: edits.parseDependencies(deps.join()) })),
      id,
      ids,
    ),
    command(claim, ids, fc.constantFrom(...executors)),
    command(
      (items, name) =>
        changeItem(claim(items, [name], 'mesh'), name, (it) =>
          claims.setRuntime(it, { substrate: 'local' }),
        ),
      id,
    ),
    command(
      (items, name, state) => changeItem(items, name, (it) => claims.setProof(it, { state }, now)),
      id,
      proof,
    ),
    command((items, name) => changeItem(items, name, (it) => claims.heartbeat(it, now)), id),
    command((items, name) => changeItem(items, name, claims.release), id),
    command(
      (items, at) => items.map((it) => (claims.isExpired(it, at) ? claims.reclaim(it) : it)),
      fc.constantFrom(now, new Date('2030-01-01')),
    ),
    command(
      (items, result) => applyMeshResults(items, [{ ...result, output: 'o' }], now),
      fc.record({ id, proof, event: fc.constantFrom('accept', 'reject') }),
    ),
  );

  function expectValid(items) {
    const byId = Object.fromEntries(items.map((entry) => [entry.id, entry]));
    function depth(entry, reached = 0) {
      expect(reached).toBeLessThan(items.length);
      for (const dep of entry.deps) depth(byId[dep.id], reached + 1);
    }
    for (const entry of items) {
      depth(entry);
      const needs = entry.deps.map((dep) => byId[dep.id]);
      if (['in_progress', 'completed'].includes(entry.status)) {
        expect(needs.filter((need) => need.status !== 'completed')).toEqual([]);
      }
      if (['completed', 'deferred', 'canceled'].includes(entry.status)) {
        expect(entry.in_plan).toBe(false);
      }
      const stranded = needs.filter((need) => need.status === 'pending' && !need.in_plan);
      if (entry.in_plan) expect(stranded).toEqual([]);
    }
    const held = items.filter((entry) => entry.claim?.state === 'held');
    const tops = held.map((entry) => entry.claim.lock_roots[0].split('/')[0]);
    expect(new Set(tops).size).toBe(held.length);
    if (held.length > 1) expect(tops).not.toContain('.');
    const running = items.filter((entry) => entry.status === 'in_progress');
    if (running.length > 1) expect(held).toEqual(expect.arrayContaining(running));
  }

  it('leaves a valid plan that reads back the same', () => {
    const start = ['x', 'x/y', 'z', 'w'].map((path, at) => item('abcd'[at], { scope: [path] }));
    const property = fc.property(fc.array(commands, { minLength: 15, maxLength: 30 }), (steps) => {
      let plan = { items: start, seq: 1, extras: {} };
      for (const step of steps) {
        plan = unlessRefused(() => revisePlan(plan, step(plan.items), mutation)) ?? plan;
        expectValid(plan.items);
      }
      const text = serializePlan(plan, mutation);
      expect(serializePlan(parsePlan(text, 'plan'), mutation)).toHaveLength(text.length);
      expect(diagnose(text, 'plan')).toMatchObject({ sequence: [], content: [] });
    });
    fc.assert(property, { seed: 2, numRuns: 120 });
  });
});

describe('readers under fuzzing', () => {
  const splinter = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 3 }),
    fc.constantFrom('"', '\n', ',', ';', 'null', '[]', '{}', '-1', ':', '*a', '"__proto__"'),
  );
  function damaged(text) {
    const cut = fc.tuple(fc.nat(text.length), fc.nat(8), splinter);
    return fc
      .array(cut, { minLength: 1, maxLength: 3 })
      .map((cuts) =>
        cuts.reduce(
          (rest, [at, gone, added]) => rest.slice(0, at) + added + rest.slice(at + gone),
          text,
        ),
      );
  }
  const items = claims.claim([item('a', { scope: ['x'] }), item('b', { deps: ['a'] })], {
    ids: ['a'],
    executor: 'mesh',
    owner: 'me',
    now,
  });

  it.each([
    ['plan', serializePlan({ items, seq: 3, extras: {} }, mutation), diagnose],
    ['OrchPlan', 'tasks:\n  - {id: a, scope: [x]}\nwaves: [{id: w, tasks: [a]}]', parseOrchPlan],
    ['CSV', 'id,text\n1,"a ""b""\nc"\n2,d\n', (text, name) => parseCsv(Buffer.from(text), name)],
  ])('a damaged %s is read or refused by name', (_, text, read) => {
    const property = fc.property(damaged(text), (input) => {
      try {
        read(input, 'the-file');
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect(error.message).toContain('the-file');
      }
    });
    fc.assert(property, { seed: 3, numRuns: 600 });
  });

  it('any cell survives export and import, and none can act as a formula', () => {
    const unit = fc.constantFrom(...'=+-@\'",;| \t\naé😀\u00a0');
    const property = fc.property(fc.string({ unit }), (cell) => {
      const text = formatCsv([
        ['id', 'text'],
        ['1', cell],
      ]);
      expect(text).not.toMatch(/^id,text\n1,"?\s*[=+\-@]/);
      expect(parseCsv(Buffer.from(text), 'x').rows[0].cells).toEqual(['1', cell]);
    });
    fc.assert(property, { seed: 4, numRuns: 1000 });
  });
});
