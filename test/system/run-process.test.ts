import { join } from 'node:path';
import { runProcess } from '../../src/system/run-process.js';
import { describeWith, findProgram } from '../support/needs.js';
import { scratchFolder } from '../support/repository.js';
import { listedProcesses, until, untilEnded } from '../support/waiting.js';

const env = { PATH: process.env.PATH };

function run(command, options = {}) {
  return runProcess({ command, cwd: scratchFolder(), env, ...options });
}

it('gives the input and only the given environment, and reports the exit code', async () => {
  const outcome = await run('cat; echo "[$HOME]" >&2; exit 4', { input: 'in' });
  expect(outcome).toMatchObject({ ok: false, code: 4, stdout: 'in', stderr: '[]\n' });
});

it('keeps the end of long output', async () => {
  const outcome = await run('seq 100000', { outputBytes: 13 });
  expect(outcome).toMatchObject({ stdout: '99999\n100000\n', truncated: true });
});

it('reports a missing program as a shell would', async () => {
  expect(await run(['no-such-program'])).toMatchObject({ code: 127 });
});

it('times out', async () => {
  expect(await run('sleep 300', { timeoutMs: 50 })).toMatchObject({ ending: 'timed-out' });
});

it('ends what a finished command left in the background', async () => {
  const { ok, stdout } = await run('sleep 300 & echo $!');
  expect(ok).toBe(true);
  await untilEnded([Number(stdout)]);
});

describeWith('setsid', findProgram('setsid'), 'an abort', () => {
  it('ends children that ignore SIGTERM, leave the group or become daemons', async () => {
    const cwd = scratchFolder();
    const pids = join(cwd, 'pids');
    const child = `sh -c 'trap "" TERM; echo $$ >>pids; exec sleep 300'`;
    const controller = new AbortController();
    const options = { cwd, signal: controller.signal, ownsFolder: true };
    const running = run(`${child} & setsid ${child} & (setsid ${child} &); wait`, options);
    await until(() => listedProcesses(pids).length === 3);
    controller.abort();
    expect((await running).ending).toBe('aborted');
    await untilEnded(listedProcesses(pids));
  });
});
