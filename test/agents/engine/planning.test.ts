import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { clampBudget } from '../../../src/agents/engine/budget.js';
import { parseCsv } from '../../../src/text/csv.js';
import { workspace } from '../../support/plan.js';

const headers =
  'id,objective,unit_scope,constraints,invariants,proof_command,delivery_mode,attempt,variant,budget_tier';

function waveIds(space) {
  return parseCsv(Buffer.from(space.read('wave.csv')), 'wave').rows.map(({ cells }) => cells[0]);
}

describe('budget', () => {
  it.each([
    [-5, 1, 'single_agent'],
    [10, 1, 'single_agent'],
    [13, 1, 'linear_clamp'],
    [14, 2, 'linear_clamp'],
    [20, 5, 'linear_clamp'],
    [32, 11, 'linear_clamp'],
    [33, 12, 'linear_clamp'],
    [34, 12, 'full_fanout'],
  ])('%d percent allows %d units', (remainingWeekly, maxActiveUnits, mode) => {
    const clamp = clampBudget({ remainingFiveHour: 90, remainingWeekly, maxThreads: 12 });
    expect(clamp).toMatchObject({ maxActiveUnits, mode });
  });

  it('prints the clamp and the waves it leads to', async () => {
    const space = workspace();
    const flags = '--remaining-five-hour 40 --remaining-weekly 28 --max-threads 12';
    expect(await space.json(`mesh budget ${flags}`)).toMatchObject({
      remaining_strict: 28,
      max_active_units: 9,
      cas_scaleout_allowed: true,
    });
    expect(await space.run(`mesh replay ${flags} --ready-units 19`)).toBe(
      '{"command":"replay","mode":"linear_clamp","max_active_units":9,"ready_units":19,"wave_count":3,"waves":[9,9,1]}\n',
    );
    expect((await space.attempt(`mesh budget ${flags} --remaining-weekly lots`)).code).toBe(2);
  });
});

describe('from plan to wave', () => {
  it('slices unfinished steps into units that run alone', async () => {
    const space = workspace();
    const plan = [{ step: 'A', status: 'completed' }, { title: 'B' }, { status: 'in_progress' }];
    space.write('plan.json', { plan: [...plan, { step: 'D', status: 'blocked' }] });
    expect(await space.run('mesh plan-sync --input-json plan.json')).toBe(
      '{"command":"plan_sync","total_steps":4,"pending":1,"in_progress":1,"completed":1,"other":1}\n',
    );
    const { units } = await space.json('mesh slice --input-json plan.json --output-json u.json');
    expect(units.map(({ objective }) => objective)).toEqual(['B', 'untitled-step']);
    await space.run('mesh wave --units-json u.json --csv-path wave.csv --max-active 4');
    expect(space.read('wave.csv')).toBe(
      `${headers}\nunit-001,B,unknown,,,,commit_first,1,baseline,unknown\n`,
    );
  });

  it('carries the scopes, priorities and dependencies of an st plan', async () => {
    const space = workspace();
    await space.run('st add --id lib --step L --scope lib/**');
    await space.run('st add --id db --step D --scope "lib/db.ts,test/{a,b}.ts" --priority high');
    await space.run('st add --id api --step A --scope api --deps db');
    await space.run('st add --id ui --step U --scope ui');
    await space.run('mesh slice --input-json .step/st-plan.jsonl --output-json u.json');
    const wave = 'mesh wave --units-json u.json --csv-path wave.csv --max-active 4';
    await space.run(wave);
    expect(waveIds(space)).toEqual(['db', 'ui']);
    await space.run(`${wave} --remaining-weekly 5`);
    expect(waveIds(space)).toEqual(['db']);
  });

  it('keeps only the events that occurred', async () => {
    const space = workspace();
    space.write('l.json', { a: 2, b: 0, c: 'none', d: [], e: {}, f: null, g: false, h: { i: 0 } });
    expect(await space.json('mesh ledger --input-json l.json')).toEqual({
      command: 'ledger',
      events: { a: 2, h: { i: 0 } },
    });
  });
});

describe('run_csv', () => {
  const line = 'mesh run_csv --csv-path wave.csv --output-csv-path out.csv';

  it('prepares an output, but never over results', async () => {
    const space = workspace();
    space.write('wave.csv', `${headers}\nu1,,,,,,,,,\n`);
    await space.run(line);
    expect(await space.json(line)).toMatchObject({ row_count: 1, status: 'prepared' });
    expect(space.read('out.csv')).toBe(
      'id,decision,proof_status,failure_code,notes\nu1,queued,pending,,\n',
    );
    const results = space.read('out.csv').replace('queued,pending', 'accept,pass');
    space.write('out.csv', results);
    expect((await space.json(line)).status).toBe('results_kept');
    expect(space.read('out.csv')).toBe(results);
  });

  it('refuses missing headers, and an output that is the input', async () => {
    const space = workspace();
    space.write('wave.csv', headers.replace(',variant', ''));
    expect((await space.attempt(line)).stderr).toContain('lacks the required header variant');
    symlinkSync('wave.csv', join(space.dir, 'out.csv'));
    expect((await space.attempt(line)).stderr).toContain('would overwrite wave.csv');
  });
});

describe('CSV as spreadsheets save it', () => {
  const clean = 'id,text\n1,"Zoë’s\nnote"\n';

  it.each([
    ['a byte-order mark', Buffer.from(`\uFEFF${clean}`)],
    ['UTF-16 with tabs', Buffer.from(`\uFEFF${clean.replaceAll(',', '\t')}`, 'utf16le')],
    ['Windows-1252', Buffer.from(clean.replace('’', '\x92'), 'latin1')],
    ['semicolons and CRLF', Buffer.from(clean.replaceAll(',', ';').replaceAll('\n', '\r\n'))],
    ['a sep line', Buffer.from(`sep=;\n${clean.replaceAll(',', ';')}`)],
    ['spaces around cells', Buffer.from(clean.replaceAll(',', ' , '))],
    ['empty rows and columns', Buffer.from(',,\nid,text,\n\n1,"Zoë’s\nnote",\n,,\n')],
  ])('reads %s', (_, bytes) => {
    expect(parseCsv(bytes, 'rows.csv')).toMatchObject({
      headers: ['id', 'text'],
      rows: [{ cells: ['1', 'Zoë’s\nnote'] }],
    });
  });

  it.each([
    ['id,ID\n1,2', 'line 1: the column "ID" appears twice'],
    ['id,text\n1,a\n2,b,c', 'line 3: 3 cells'],
    ['id,text\n1,a\n2,"b\n3,c', 'line 3: a quoted cell'],
    ['', 'is empty'],
    [Buffer.from('id\n\xd0\xf3\xf2\xe8', 'latin1'), 'line 2: unknown encoding'],
  ])('refuses %j', (text, message) => {
    expect(() => parseCsv(Buffer.from(text), 'rows.csv')).toThrow(message);
  });
});
