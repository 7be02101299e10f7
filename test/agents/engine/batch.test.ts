import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parse } from 'csv-parse/sync';
import { renderInstruction } from '../../../src/agents/engine/batch/instruction.js';
import { builtCli } from '../../support/cli.js';
import { describeWith, findProgram } from '../../support/needs.js';
import { workspace } from '../../support/plan.js';
import { createRepository } from '../../support/repository.js';

/** The worker runs the first line of its prompt as shell, so each row scripts its own. */
const worker = 'report() { echo "$1" > "$SOUNDING_RESULT_FILE"; }; read -r line; eval "$line"';

function batchOf(rows, space = workspace()) {
  const cells = rows.map(([id, script]) => `${id},"${script.replaceAll('"', '""')}"`);
  space.write('rows.csv', ['ID,Script', ...cells].join('\n'));
  const args = [
    ...'mesh batch --csv-path rows.csv --instruction {script} --id-column id'.split(' '),
    ...['--output-csv-path', 'out.csv', '--sandbox', 'none', '--agent-command', worker],
  ];
  return {
    ...space,
    args,
    start: (...more) => space.attempt([...args, ...more]),
    rows: () => parse(space.read('out.csv'), { columns: true }),
  };
}

describe('mesh batch', () => {
  it('fills placeholders once, and leaves unknown and escaped ones', () => {
    expect(
      renderInstruction('{a} {File Path} {{a}} {c}', ['a', 'file path'], ['{c}$&', '{a}']),
    ).toBe('{c}$& {a} {a} {c}');
  });

  it('exports a row for each input, and enforces the schema', async () => {
    const batch = batchOf([
      ['x', `report '{"n":1}'`],
      ['x', `report '{"n":"one"}'`],
      ['', 'true'],
      ['=cmd()', 'echo broke; exit 3'],
      ['slow', 'sleep 30'],
    ]);
    const schema = '{"properties":{"n":{"type":"number"}},"required":["n"]}';
    const { code, stdout } = await batch.start(
      ...['--output-schema', schema, '--max-runtime-seconds', '2'],
    );
    expect(code).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      total_items: 5,
      completed_items: 1,
      failed_items: 4,
    });
    expect(batch.read('out.csv').split('\n')[0]).toBe(
      'ID,Script,job_id,item_id,row_index,source_id,status,attempt_count,last_error,result_json,reported_at,completed_at',
    );
    expect(batch.rows()).toMatchObject([
      { item_id: 'x', row_index: '0', status: 'completed', result_json: '{"n":1}' },
      { item_id: 'x-2', source_id: 'x', last_error: expect.stringContaining('n must be number') },
      { item_id: 'row-3', last_error: expect.stringContaining('without reporting') },
      { ID: "'=cmd()", last_error: expect.stringMatching(/3.*broke/) },
      { status: 'failed', result_json: '', last_error: expect.stringMatching(/time/) },
    ]);
  });

  it('resumes after an interruption without repeating finished rows', async () => {
    const batch = batchOf([
      ['a', 'echo a >> log; report {}'],
      ['b', 'test -e begun || { touch begun; sleep 30; }; echo b >> log; report {}'],
      ['c', 'echo c >> log; report {}'],
    ]);
    const child = spawn('node', [builtCli, ...batch.args, '--max-workers', '1'], {
      cwd: batch.dir,
    });
    while (!existsSync(join(batch.dir, 'begun')) && child.exitCode === null) await sleep(20);
    child.kill('SIGINT');
    await once(child, 'close');
    expect(batch.rows().map(({ status }) => status)).toEqual(['completed', 'pending', 'pending']);

    expect((await batch.start('--max-concurrency', '1')).code).toBe(0);
    expect(batch.read('log')).toBe('a\nb\nc\n');
    expect(batch.rows().map((row) => row.attempt_count)).toEqual(['1', '2', '1']);
  });

  it('stops when a worker asks, and guards the results of another batch', async () => {
    const batch = batchOf([
      ['a', `report '{"result":{"ok":true},"stop":true}'`],
      ['b', 'report {}'],
    ]);
    const { stdout } = await batch.start('--max-workers', '1');
    expect(JSON.parse(stdout)).toMatchObject({ status: 'cancelled', completed_items: 1 });
    expect(batch.rows()).toMatchObject([{ result_json: '{"ok":true}' }, { status: 'pending' }]);

    const other = ['--instruction', 'report {{}}'];
    expect((await batch.start(...other)).stderr).toContain('holds results of other rows');
    expect((await batch.start(...other, '--restart')).code).toBe(0);
  });

  it('does not write through a link that a worker left at the output', async () => {
    const batch = batchOf([['a', 'echo mine > other; ln -sf other out.csv; report {}']]);
    await batch.start();
    expect([batch.read('other'), batch.rows()[0].status]).toEqual(['mine\n', 'completed']);
  });

  it.each([
    [['--instruction', ' '], 'instruction is blank'],
    [['--id-column', 'key'], 'no column "key"'],
    [['--output-csv-path', './rows.csv'], 'would overwrite'],
    [['--output-schema', '{"type":"thing"}'], 'not valid JSON Schema'],
  ])('refuses %j', async (flags, message) => {
    const { code, stderr } = await batchOf([['a', 'true']]).start(...flags);
    expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});

describeWith('bubblewrap', findProgram('bwrap'), 'mesh batch in the sandbox', () => {
  it.each([
    [[], true],
    [['--read-only'], false],
  ])('with %j, hides the git folder', async (flags, writes) => {
    const space = workspace(createRepository({ 'a.txt': 'a' }).dir);
    const script = 'touch made; test -e a.txt && ! test -e .git/config && report {}';
    const { code } = await batchOf([['a', script]], space).start('--sandbox', 'auto', ...flags);
    expect([code, existsSync(join(space.dir, 'made'))]).toEqual([0, writes]);
  });
});
