import { spawn } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { createLog } from '../../src/app/log.js';
import { describeFailure } from '../../src/app/workers/failure.js';
import { WorkerPool } from '../../src/app/workers/pool.js';
import { Turns } from '../../src/app/workers/turns.js';
import { FetchError, InputError } from '../../src/errors.js';
import { ObjectsUnreadable } from '../../src/git/object-reader.js';
import { until } from '../support/app/app-process.js';
import { scratchFolder } from '../support/repository.js';

describe('turns', () => {
  async function order(waiting, running = []) {
    const turns = new Turns();
    const jobs = [...waiting].map((groupId) => ({ groupId }));
    let served = '';
    while (jobs.length > 0) {
      const job = await turns.next(running, async (skipped) =>
        jobs.find(({ groupId }) => !skipped.includes(groupId)),
      );
      served += jobs.splice(jobs.indexOf(job), 1)[0].groupId;
    }
    return served;
  }

  it('serves each installation once a round', async () => {
    expect(await order('aaaaabbc')).toBe('abcabaaa');
  });

  it('prefers those that hold no slot, and leaves none empty', async () => {
    expect(await order('aabb', ['a'])).toBe('bbaa');
  });
});

describe('worker processes', () => {
  const folder = scratchFolder();
  const script = join(folder, 'worker.mjs');
  let pool;

  beforeAll(() => {
    // The real watchdog, around jobs that misbehave to order.
    const contents = `
      import { spawn } from 'node:child_process';
      import { writeFileSync } from 'node:fs';
      import { isMainThread, Worker } from 'node:worker_threads';
      import { watch } from '../../src/app/workers/watchdog.js';
      const argv = process.argv.slice(-2);
      const jobs = {
        report: () => process.send({ type: 'log', message: String(process.pid) }),
        hang() {
          const child = spawn(process.execPath, ['-e', 'setTimeout(() => {}, 60000)']);
          writeFileSync(${JSON.stringify(join(folder, 'pids'))}, process.pid + ' ' + child.pid);
          spin();
        },
        grow: () => spin(Buffer.alloc(300 * 2 ** 20, 1)),
        crash: () => process.exit(1),
      };
      function spin(held) {
        for (const end = Date.now() + 60000; Date.now() < end; );
        return held;
      }
      if (isMainThread) {
        new Worker(new URL(import.meta.url), { argv });
        process.on('message', ({ assignment }) => {
          jobs[assignment.job]();
          process.send({ type: 'done' });
        });
      } else watch(...argv.map(Number));`;
    const stdin = { contents, resolveDir: fileURLToPath(new URL('.', import.meta.url)) };
    buildSync({ stdin, outfile: script, bundle: true, format: 'esm', platform: 'node' });
    pool = new WorkerPool({ script, env: {}, scratch: folder, memoryMb: 200 }, 4);
  });

  afterAll(() => pool.close());

  function run(job, { repository = 1, seconds = 60, info } = {}) {
    const { signal } = new AbortController();
    const supervision = { seconds, log: { info }, windUp: signal, kill: signal };
    return pool.run({ job, repository: { id: repository } }, supervision);
  }

  function isGone(pid) {
    try {
      // A process that nobody has reaped yet still takes signals.
      return process.kill(pid, 0) && /\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
    } catch {
      return true;
    }
  }

  it('never gives one process two repositories', async () => {
    const pids = [];
    for (const repository of [1, 2, 1])
      await run('report', { repository, info: (pid) => pids.push(pid) });
    expect(pids[0]).not.toBe(pids[1]);
    expect(pids[0]).toBe(pids[2]);
  });

  it.each([
    ['hang', 1, "It ran longer than the server's limit of 1 second.", true],
    ['grow', 60, "It needed more than the server's limit of 200 MB of memory.", true],
    ['crash', 60, 'Its worker process ended unexpectedly.', undefined],
  ])('reports a job that does %s', async (job, seconds, message, permanent) => {
    const failure = await run(job, { seconds });
    expect([failure.message, failure.permanent]).toEqual([message, permanent]);
  });

  it('ends a stuck worker and its children when the server is killed', async () => {
    const pidFile = join(folder, 'pids');
    writeFileSync(pidFile, '');
    const program = `child_process
      .fork(process.argv[1], [process.pid, 200], { detached: true, execArgv: [] })
      .send({ assignment: { job: 'hang' } })`;
    const server = spawn(process.execPath, ['-e', program, script], { stdio: 'ignore' });
    const listed = await until('the job runs', () => readFileSync(pidFile, 'utf8'));
    const pids = listed.split(' ').map(Number);
    expect(pids.map(isGone)).toEqual([false, false]);
    server.kill('SIGKILL');
    await until('both have ended', () => pids.every(isGone), 20);
  });
});

describe('failures', () => {
  function refusal(status, message, headers = {}) {
    return Object.assign(new Error(message), { status, response: { headers } });
  }

  it.each([
    [refusal(429, 'Slow down', { 'retry-after': '300' }), { waitSeconds: 300 }],
    [refusal(403, 'API rate limit exceeded'), { waitSeconds: 60 }],
    [refusal(403, 'Resource not accessible by integration'), { permanent: true }],
    [refusal(403, 'Forbidden'), { permanent: false }],
    [
      refusal(502, 'Bad gateway'),
      { permanent: false, message: 'GitHub answered 502: Bad gateway' },
    ],
    [new InputError('.github/sounding.yml: unknown key'), { permanent: true }],
    [new FetchError('#7 cannot be fetched (timed out).'), { permanent: false }],
    [new InputError('The setting "cannot be fetched" is unknown.'), { permanent: true }],
    [new ObjectsUnreadable('git cat-file ended early: '), { damagedMirror: true }],
    [new Error('git fetch failed: fatal: bad object refs/jobs/1'), { damagedMirror: true }],
  ])('knows what to do about error %#', (error, expected) => {
    expect(describeFailure(error)).toMatchObject(expected);
  });

  it('repeats no token, on the pull request or in the log', () => {
    const token = ['ghs', '4100', `${'aB3d'.repeat(9)}.Zy-9_xW.tail7`].join('_');
    const error = Object.assign(new Error(`sent ${token} in vain`), {
      request: { body: 'private' },
    });
    let logged = '';
    createLog('info', { write: (line) => (logged += line) }).error(error);
    expect(logged).toContain('sent [redacted] in vain');
    expect(logged).not.toMatch(/aB3d|tail7|private/);
    expect(describeFailure(error).message).toBe('sent [redacted] in vain');
  });
});
