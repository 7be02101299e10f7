import { execFile } from 'node:child_process';
import { mkdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { builtCli } from '../../support/cli.js';
import { item, workspace } from '../../support/plan.js';
import { createRepository } from '../../support/repository.js';

const file = '.step/st-plan.jsonl';

async function planOf(...items) {
  const space = workspace();
  space.write('items.json', items);
  await space.run('st import-plan --input items.json');
  return space;
}

function records(space) {
  return space.read(file).trim().split('\n').map(JSON.parse);
}

describe('a working session', () => {
  it('takes a plan from init to finished work', async () => {
    const repository = createRepository({ 'README.md': 'x' });
    const space = workspace(repository.dir);
    for (const line of [
      'init',
      'add --id st-001 --step "Reproduce" --priority high --deps ""',
      'add --id st-002 --step "Follow up" --deps "" --backlog-only',
      'select --ids "st-002"',
      'add --step "Patch" --deps "st-001"',
      'set-status --id st-001 --status doing',
      'set-priority --id st-003 --priority LOW',
      'set-deps --id st-003 --deps "st-001:blocks"',
      'set-notes --id st-003 --notes "Needs numbers"',
      'add-comment --id st-003 --text "Paused" --author tk',
      'doctor',
      'doctor --repair-seq',
      'export --output .step/snapshot.json',
      'import-plan --input .step/snapshot.json --replace',
    ]) {
      await space.run(`st ${line} --file ${file}`);
    }
    expect(await space.run('st show')).toBe(
      [
        '### In Progress\n\n- [~] st-001 Reproduce (high priority)',
        '### Ready\n\n- [ ] st-002 Follow up',
        '### Waiting on Dependencies\n\n- [ ] st-003 Patch (low priority; waiting on st-001)\n',
      ].join('\n\n'),
    );
    expect((await space.items())['st-003']).toMatchObject({
      notes: 'Needs numbers',
      comments: [{ author: 'tk', text: 'Paused' }],
    });
    expect((await space.json('st blocked --format json')).items).toMatchObject([{ id: 'st-003' }]);
    expect(await space.run('st ready --format table')).toMatch(/^ID .*\nst-002 +pending .*up\n$/);
    expect(records(space)).toMatchObject([
      { v: 3, lane: 'event', op: 'replace', seq: 11 },
      { v: 3, lane: 'checkpoint', seq: 11 },
    ]);
    expect(repository.git('check-ignore', `${file}.lock`)).toBe(`${file}.lock`);
  });

  it('imports an OrchPlan, claims a wave and records its outcomes', async () => {
    const space = workspace();
    space.write(
      'plan.yaml',
      `schema_version: 1
tasks:
  - {id: db, title: Add index, scope: ["db/**"], validation: [make db]}
  - {id: 1.10, scope: ui}
  - {id: api, scope: ["api/**"], depends_on: [db]}
waves: [{id: w1, tasks: [db, 1.10]}, {id: w2, tasks: [api]}]`,
    );
    await space.run('st import-orchplan --input plan.yaml');
    await space.run('st claim --wave w1 --executor teams');
    await space.run('st heartbeat --id db');
    await space.run('st set-runtime --id db --substrate spawn_agent --thread-id t --agent-id a');
    await space.run('st set-runtime --id 1.10 --substrate local');
    await space.run('st set-proof --id db --proof-state pass --command "make db"');
    await space.run('st release --id db --reason proof_complete');
    await space.run('st reclaim-stale --now 2999-01-01T00:00:00Z');

    const items = await space.items();
    expect(items.db).toMatchObject({
      status: 'completed',
      in_plan: false,
      source: { kind: 'orchplan', locator: 'plan.yaml', source_task_id: 'db', wave_id: 'w1' },
      claim: { state: 'released', lock_roots: ['db'], lease_seconds: 900, attempts: 1 },
      runtime: { thread_id: 't', last_event: 'proof_complete' },
    });
    expect(items['1.10']).toMatchObject({ status: 'pending', executor_state: 'stale' });
    expect(items['1.10'].runtime).toBeUndefined();
    expect(items.api.dep_state).toBe('ready');
  });

  it('prints plan_sync and update_plan after a change', async () => {
    const space = await planOf(item('done', { status: 'completed' }));
    const lines = (await space.run('st add --id a --step "Fix lint" --priority low')).split('\n');
    const sync = await space.json('st emit-plan-sync');
    expect(lines).toEqual([
      'Added a.',
      `plan_sync: ${JSON.stringify(sync)}`,
      'update_plan: {"plan":[{"step":"Fix lint","status":"pending"}]}',
      '',
    ]);
    expect(sync.items.map(({ id }) => id)).toEqual(['done', 'a']);
    expect(sync.opencode.todos).toEqual([
      { content: 'Fix lint', status: 'pending', priority: 'low' },
    ]);
    expect(await space.json('st emit-update-plan')).toEqual(sync.codex);
  });

  it('selects what an item waits for, but not what is done', async () => {
    const space = await planOf(
      item('a', { status: 'completed' }),
      item('b', { in_plan: false, deps: ['a'] }),
      item('c', { in_plan: false, deps: ['b'] }),
      item('d', { in_plan: false }),
    );
    await space.run('st select --ids c');
    expect((await space.json('st show --format json')).items.map(({ id }) => id)).toEqual([
      'b',
      'c',
    ]);
  });

  it('does not complete a second attempt on the proof of the first', async () => {
    const space = await planOf(item('a'));
    const start = ['claim --ids a', 'set-runtime --id a --substrate local'];
    const die = [
      'set-proof --id a --proof-state pass --command x',
      'reclaim-stale --now 2999-01-01',
    ];
    for (const line of [...start, ...die, ...start, 'release --id a'])
      await space.run(`st ${line}`);
    expect((await space.items()).a).toMatchObject({ status: 'pending', claim: { attempts: 2 } });
  });
});

describe('refusals', () => {
  it.each([
    ['add --id x --step X --deps nope', '"nope", which is not in the plan'],
    ['set-deps --id a --deps a', 'cannot depend on itself'],
    ['set-deps --id a --deps b', 'cycle: a -> b -> a'],
    ['set-deps --id c --deps a:Not_Kebab', 'kebab-case'],
    ['set-status --id b --status done', 'cannot be completed while it waits for a'],
    ['set-status --id a --status active', 'Only one item may be in_progress'],
    ['set-status --id a --status soon', '"soon" is not a status'],
    ['set-notes --id runing --notes x', 'Did you mean "running"?'],
    ['add --step " "', 'must not be empty'],
    ['remove --id a', 'dependency of "b"'],
    ['select --ids old', 'Cannot select "old"'],
    ['deselect --ids a', '"b" is in the plan and waits for it'],
    ['deselect --ids running', 'it is in_progress'],
    ['claim --ids b', 'it waits for a'],
    ['claim --ids a,c', 'overlap those of "a"'],
    ['claim --ids old', 'it is canceled'],
    ['claim --ids held', 'ann holds it'],
    ['claim --ids near', 'That lease has expired'],
    ['heartbeat --id a', 'no held claim'],
    ['release --id a', 'no held claim'],
    ['reclaim-stale --now yesterday', 'Give a time'],
    [`export --output ${file}`, 'would overwrite'],
  ])('st %s', async (line, message) => {
    const held = { state: 'held', owner: 'ann' };
    const space = await planOf(
      item('a', { scope: ['lib/db*.ts'] }),
      item('b', { deps: ['a'] }),
      item('c', { scope: ['lib/dbx.ts'] }),
      item('running', { status: 'in_progress', scope: ['run'] }),
      item('old', { status: 'canceled' }),
      item('held', { scope: ['x'], claim: { ...held, lease_expires_at: '2999-01-01T00:00:00Z' } }),
      item('late', { scope: ['y'], claim: { ...held, lease_expires_at: '2001-01-01T00:00:00Z' } }),
      item('near', { scope: ['y/z'] }),
    );
    const before = space.read(file);
    const { code, stderr } = await space.attempt(`st ${line}`);
    expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
    expect(space.read(file)).toBe(before);
  });
});

describe('the file', () => {
  function withLines(...lines) {
    const space = workspace();
    mkdirSync(join(space.dir, '.step'));
    const texts = lines.map((line) => (typeof line === 'string' ? line : JSON.stringify(line)));
    space.write(file, texts.join('\n'));
    return space;
  }
  function event(seq, op, fields) {
    return { v: 3, lane: 'event', seq, op, ...fields };
  }
  const a = { id: 'a', step: 'A', deps: [] };

  it('replays every kind of event', async () => {
    const space = withLines(
      { v: 2, op: 'replace_all', items: [a, { ...a, id: 'gone' }] },
      { v: 3, kind: 'event', seq: 2, op: 'upsert_item', item: { ...a, id: 'b' } },
      event(3, 'set_deps', { id: 'b', deps: ['a'] }),
      event(4, 'set_status', { id: 'a', status: 'done' }),
      event(5, 'set_notes', { id: 'b', notes: 'n' }),
      event(6, 'add_comment', { id: 'b', comment: { ts: 't', author: 'x', text: 'hi' } }),
      event(7, 'remove', { id: 'gone' }),
    );
    expect(Object.values(await space.items())).toMatchObject([
      { id: 'a', status: 'completed', in_plan: false, priority: 'medium' },
      { id: 'b', deps: [{ id: 'a', type: 'blocks' }], notes: 'n', comments: [{ text: 'hi' }] },
    ]);
  });

  it('keeps fields that it does not know', async () => {
    const own = { ...a, estimate: { days: 2 }, claim: { state: 'released', token: 'k' } };
    const space = withLines({ v: 3, lane: 'checkpoint', seq: 4, items: [own], team: 'core' });
    await space.run('st claim --ids a');
    expect(records(space)[1]).toMatchObject({
      seq: 5,
      team: 'core',
      items: [{ estimate: { days: 2 }, claim: { state: 'held', token: 'k' } }],
    });
  });

  it.each([
    ['{"v":3,"lane":"checkpoint","items":[', 'line 2: not a JSON object'],
    ['<<<<<<< HEAD', 'line 2: a merge conflict marker'],
    [{ ...event(2, 'init'), v: 4 }, 'line 2: v: this release reads plan versions 2 and 3'],
    [event(2, 'explode'), 'line 2: "explode" is not a known op'],
    [event(2, 'replace', { items: [{ id: 'a' }] }), 'line 2: items[0].step'],
    [event(2, 'replace', { items: [a, a] }), 'line 2: the id "a" is used twice'],
  ])('refuses the damaged line %j and leaves it', async (line, message) => {
    const space = withLines(event(1, 'init'), line);
    const before = space.read(file);
    for (const command of ['show', 'init', 'add --step x', 'doctor --repair-seq']) {
      const { code, stderr } = await space.attempt(`st ${command}`);
      expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
    }
    expect(space.read(file)).toBe(before);
  });

  it('finds and repairs bad numbering', async () => {
    const space = withLines(
      event(5, 'replace', { items: [a] }),
      { v: 3, lane: 'checkpoint', seq: 3, items: [a] },
      event(3, 'set_notes', { id: 'a', notes: 'kept' }),
    );
    const { code, stdout } = await space.attempt('st doctor');
    expect([code, stdout]).toEqual([2, expect.stringMatching(/line 2: .*\n- line 3: seq 3/)]);
    await space.run('st doctor --repair-seq');
    const repaired = { seq: 5, repair: { op: 'doctor_repair_seq' }, items: [{ notes: 'kept' }] };
    expect(records(space)).toMatchObject([repaired, repaired]);
  });

  it('lets a hand-made cycle be mended, and nothing else', async () => {
    const items = [
      { ...a, deps: ['b'] },
      { ...a, id: 'b', deps: ['a'] },
    ];
    const space = withLines(event(1, 'replace', { items }));
    expect((await space.attempt('st doctor')).code).toBe(2);
    expect((await space.attempt('st add --step x')).stderr).toContain('Mend that first');
    await space.run('st set-deps --id a --deps ""');
    expect(await space.run('st doctor')).toContain('is ok: 2 items');
  });

  it('loses nothing to concurrent writers, and takes over a dead lock', async () => {
    const space = withLines(event(1, 'init'));
    space.write(`${file}.lock`, '');
    utimesSync(join(space.dir, `${file}.lock`), 0, 0);
    await space.run('st add --step first');
    const steps = ['a', 'b', 'c', 'd'];
    await Promise.all(
      steps.flatMap((step) => [
        promisify(execFile)('node', [builtCli, 'st', 'add', '--step', step], { cwd: space.dir }),
        space.run(`st add --step ${step}${step}`),
      ]),
    );
    expect(records(space)[1].seq).toBe(10);
    expect(new Set(records(space)[1].items.map(({ step }) => step)).size).toBe(9);
  });
});

describe('import-mesh-results', () => {
  function result(decision, proof) {
    return `"{""decision"":""${decision}"",\n""proof_status"":""${proof}""}"`;
  }

  it.each([
    [result('accept', 'pass'), 'completed', 'released', 'accept'],
    [result('accept', 'fail'), 'blocked', 'released', 'accept'],
    [result('reject', 'pass'), 'blocked', 'released', 'reject'],
    [result('no_diff', 'skipped'), 'pending', 'released', 'no_diff'],
    ['not json', 'in_progress', 'held', 'completed'],
  ])('%j leaves the item %s', async (cell, status, state, event) => {
    const space = await planOf(item('a', { validation: ['make'] }));
    await space.run('st claim --ids a');
    await space.run('st set-runtime --id a --substrate local');
    space.write('out.csv', `item_id,status,result_json\na,completed,${cell}\nother,failed,\n`);
    expect(await space.run('st import-mesh-results --input out.csv')).toContain('Skipped "other"');
    expect((await space.items()).a).toMatchObject({
      status,
      claim: { state },
      runtime: { substrate: 'spawn_agents_on_csv', output_ref: 'out.csv', last_event: event },
    });
  });
});
