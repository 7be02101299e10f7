import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { changeItem } from '../../../../src/agents/plan/item.js';
import { builtCli, sounding } from '../../../support/cli.js';
import { honest, meshCase } from '../../../support/mesh.js';
import { scratchFolder } from '../../../support/repository.js';
import { listedProcesses, until, untilEnded } from '../../../support/waiting.js';

const lean = ['--pipeline', 'lean'];

describe('delivery', () => {
  it('leaves each unit on its branch, on top of its dependencies, and the checkout as it was', async () => {
    const mesh = await meshCase([
      { id: 'a' },
      { id: 'b' },
      { id: 'c', deps: ['a', 'b'], validation: ['test -f a.txt', 'test -f b.txt'] },
      { id: 'd', deps: ['c'] },
    ]);
    const { repository } = mesh;
    repository.write({ 'README.md': 'Unsaved\n', 'draft.txt': '' });
    const before = repository.git('status', '--porcelain', '--branch');

    const result = await mesh.run(honest);

    expect(result).toMatchObject({ code: 0, waves: [['a', 'b'], ['c'], ['d']], waiting: [] });
    expect(result.ledger).toEqual({ wave_count: 3, spawned: 8, completed: 4 });
    expect(repository.git('diff', '--name-only', 'main', 'sounding/b')).toBe('b.txt');
    expect(repository.git('diff', '--name-only', 'main', 'sounding/d')).toBe(
      'a.txt\nb.txt\nc.txt\nd.txt',
    );
    expect(repository.git('log', '-1', '--format=%an: %s', 'sounding/d')).toBe('Test: Do d');
    expect(repository.git('fsck', '--strict')).toBe('');
    expect(repository.git('status', '--porcelain', '--branch')).toBe(before);
    expect((await mesh.items()).a).toMatchObject({
      status: 'completed',
      claim: { state: 'released', executor: 'mesh' },
      proof: { state: 'pass', command: 'test -f a.txt' },
      runtime: { output_ref: 'sounding/a' },
    });

    const plan = await mesh.plan.text();
    expect(await mesh.run(honest)).toMatchObject({ code: 0, units: [], ledger: {} });
    expect(await mesh.plan.text()).toBe(plan);
  });

  it('writes patches that apply in order, and no branch', async () => {
    const mesh = await meshCase([{ id: 'a' }, { id: 'b', deps: ['a'], validation: ['cat a.txt'] }]);
    const { unit } = await mesh.run(honest, [...lean, '--delivery', 'patch_first']);
    expect(mesh.branches()).toEqual([]);
    mesh.repository.git('apply', unit.a.patch, unit.b.patch);
    expect(mesh.repository.read('b.txt')).toBe('done\n');
  });

  it('never overwrites a branch, and holds back what depends on the failure', async () => {
    const mesh = await meshCase([{ id: 'a' }, { id: 'b', deps: ['a'] }]);
    mesh.repository.git('branch', 'sounding/a');
    const result = await mesh.run(honest);
    expect(result.unit.a.failure_code).toBe('delivery_blocked');
    expect(result.waiting).toEqual([{ id: 'b', reason: 'waits for a' }]);
    expect(mesh.repository.git('diff', 'main', 'sounding/a')).toBe('');
  });

  it('keeps overlapping scopes apart, and reports dependencies that conflict', async () => {
    const shared = { scope: ['README.md'], validation: ['true'] };
    const mesh = await meshCase([
      { id: 'a', ...shared },
      { id: 'b', ...shared },
      { id: 'c', deps: ['a', 'b'] },
    ]);
    const result = await mesh.run('echo $id >README.md; report accept', lean);
    expect(result.waves).toEqual([['a'], ['b'], ['c']]);
    expect(result.unit.c.failure_code).toBe('scope_overlap_conflict');
    expect(result.unit.c.evidence).toContain('README.md');
  });

  it('finds a branch name for any id, and takes what a worker committed', async () => {
    const mesh = await meshCase([{ id: '../a b', scope: [], validation: ['test -f x'] }]);
    await mesh.run('echo x >x; git add x; git commit -qm x && report accept', lean);
    expect(mesh.branches()).toEqual([expect.stringMatching(/^sounding\/a-b-\w{6}$/)]);
  });
});

describe('the pipeline', () => {
  it('calls the lean fixer only after a blocker, a failed proof or a large diff', async () => {
    const ids = ['small', 'large', 'failing', 'blocked'];
    const mesh = await meshCase(ids.map((id) => ({ id, validation: [`grep -q done ${id}.txt`] })));
    const log = join(mesh.folder, 'log');
    const result = await mesh.run(
      `case $role-$id in
        fixer-*) echo $id >>${log}; echo done >>$id.txt; report accept;;
        *-small) ${honest};;
        *-large) yes done | head -100 >$id.txt; report accept;;
        *-failing) echo wrong >$id.txt; report accept;;
        *-blocked) report reject;;
      esac`,
      lean,
    );
    expect(result.ledger).toEqual({ wave_count: 1, spawned: 7, completed: 4 });
    expect(readFileSync(log, 'utf8').trim().split('\n').sort()).toEqual([
      'blocked',
      'failing',
      'large',
    ]);
  });

  it("passes a failed proof's output on to the next attempt", async () => {
    const proof = 'grep -q 42 a.txt || { echo "expected $((6 * 7))"; false; }';
    const mesh = await meshCase([{ id: 'a', validation: [proof] }]);
    const result = await mesh.run('grep -o "expected 42" >a.txt; report accept');
    expect(result.unit.a).toMatchObject({ status: 'accepted', attempts: 2 });
    expect(result.ledger.retries).toBe(1);
  });

  it('runs the set-up for workers and proof, and delivers none of its files', async () => {
    const mesh = await meshCase([{ id: 'a', validation: ['test -f vendor/tool'] }]);
    const setup = 'mkdir vendor; echo x >vendor/tool; echo lock >>README.md';
    const { unit } = await mesh.run(`test -f vendor/tool && ${honest}`, ['--setup', setup]);
    expect(unit.a.files.map(({ path }) => path)).toEqual(['a.txt']);
  });
});

describe('allowances', () => {
  it('spends no more runs than are allowed, and starts nothing afterwards', async () => {
    const mesh = await meshCase([{ id: 'a' }, { id: 'b' }, { id: 'c' }]);
    const flags = ['--five-hour-allowance', '4 runs'];
    const first = await mesh.run(honest, flags);
    expect(first).toMatchObject({ code: 1, ledger: { spawned: 4, completed: 2 } });
    const second = await mesh.run(honest, flags);
    expect(second.units).toEqual([]);
    expect(second.waiting).toEqual([{ id: 'c', reason: 'the allowance is used up' }]);
  });

  it('narrows the waves as reported tokens use the allowance', async () => {
    const mesh = await meshCase([{ id: 'a' }, ...['b', 'c'].map((id) => ({ id, deps: ['a'] }))]);
    const body = `echo x >$id.txt; report accept ',"usage":{"tokens":950,"cost_usd":0.5}'`;
    const result = await mesh.run(body, [...lean, '--weekly-allowance', '1k tokens']);
    expect(result.waves).toEqual([['a'], ['b']]);
    expect(result.ledger).toMatchObject({
      tokens: 1900,
      cost_usd: 1,
      budget: { mode: 'single_agent' },
    });
  });
});

describe('leases', () => {
  async function startHanging(mesh, env = {}) {
    const pids = join(mesh.folder, 'pids');
    const args = mesh.argumentsFor(`cat >/dev/null; echo $$ >${pids}; sleep 300`);
    const options = { cwd: mesh.repository.dir, env: { ...process.env, ...env }, stdio: 'ignore' };
    const child = spawn(process.execPath, [builtCli, ...args], options);
    await until(() => listedProcesses(pids).length > 0);
    return { child, workers: listedProcesses(pids) };
  }

  it('reclaims after kill -9, goes on and leaves no work tree', async () => {
    const mesh = await meshCase([{ id: 'a' }]);
    const env = { TMPDIR: scratchFolder() };
    const { child, workers } = await startHanging(mesh, env);
    child.kill('SIGKILL');
    await once(child, 'exit');
    await untilEnded(workers);
    expect(readdirSync(env.TMPDIR)).toHaveLength(1);

    const options = { cwd: mesh.repository.dir, env: { ...process.env, ...env }, stdio: 'ignore' };
    const [code] = await once(
      spawn(process.execPath, [builtCli, ...mesh.argumentsFor(honest)], options),
      'exit',
    );
    expect(code).toBe(0);
    expect(mesh.branches()).toEqual(['sounding/a']);
    expect(readdirSync(env.TMPDIR)).toEqual([]);
  });

  it('hands units back on Ctrl-C', async () => {
    const mesh = await meshCase([{ id: 'a' }]);
    const { child, workers } = await startHanging(mesh);
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([130, null]);
    await untilEnded(workers);
    expect((await mesh.items()).a).toMatchObject({
      status: 'pending',
      claim: { state: 'released' },
    });
  });

  it('proves again, with no agent, a branch whose run died before it wrote the plan', async () => {
    const mesh = await meshCase([{ id: 'a' }]);
    const { unit } = await mesh.run(honest, lean);
    const claim = {
      state: 'held',
      lease_seconds: 1,
      lease_expires_at: '2020-01-01T00:00:00Z',
      attempts: 1,
    };
    await mesh.plan.update((items) =>
      changeItem(items, 'a', () => ({ status: 'in_progress', claim })),
    );
    const result = await mesh.run('exit 1');
    expect(result.unit.a).toMatchObject({ status: 'accepted', commit: unit.a.commit });
    expect(result.ledger).toEqual({ wave_count: 1, completed: 1, reclaimed: 1 });
  });

  it('renews the lease, and delivers nothing once the item is cancelled', async () => {
    const mesh = await meshCase([{ id: 'a' }]);
    const running = mesh.run(`sleep 300; ${honest}`, ['--lease-seconds', '2']);
    await until(async () => {
      const { claim } = (await mesh.items()).a;
      return claim?.heartbeat_at > claim?.claimed_at;
    });
    await mesh.plan.update((items) => changeItem(items, 'a', () => ({ status: 'canceled' })));
    expect((await running).unit.a.status).toBe('stopped');
    expect((await mesh.items()).a).toMatchObject({
      status: 'canceled',
      claim: { state: 'released' },
    });
  });

  it('shares a plan between two runs without doing a unit twice', async () => {
    const mesh = await meshCase(['a', 'b', 'c', 'd'].map((id) => ({ id })));
    const flags = [...lean, '--max-threads', '1'];
    const runs = await Promise.all([mesh.run(honest, flags), mesh.run(honest, flags)]);
    expect(runs.flatMap(({ waves }) => waves.flat()).sort()).toEqual(['a', 'b', 'c', 'd']);
    expect(mesh.branches()).toHaveLength(4);
  });
});

describe('the command', () => {
  it('shows each unit live on a terminal', async () => {
    const mesh = await meshCase([{ id: 'a' }]);
    const args = mesh.argumentsFor(`sleep 0.5; ${honest}`, lean);
    const env = { TERM: 'xterm', NO_COLOR: '1' };
    const { stdout, stderr } = await sounding(mesh.repository.dir, args, { tty: true, env });
    expect(stderr).toMatch(/ {2}a {2}coder +\d+ s\n/);
    expect(stdout).toBe(
      '✓ a  sounding/a  1 file, proof passed\nLedger: wave_count 1, spawned 1, completed 1\n',
    );
  });

  it('previews the waves with no agent', async () => {
    const mesh = await meshCase([{ id: 'a' }, { id: 'b' }, { id: 'c', deps: ['a'] }]);
    const { stdout } = await sounding(mesh.repository.dir, [
      'mesh',
      'run',
      '--file',
      mesh.plan.path,
      '--dry-run',
    ]);
    expect(stdout).toBe('Wave 1: a, b\nWave 2: c\n');
  });

  it.each([
    [['--file', 'none.jsonl'], 'There is no plan at'],
    [['--base', 'nowhere'], '"nowhere" is not a commit'],
    [['--agent', 'codex'], 'Name one agent'],
    [['--agent-env', 'GITHUB_TOKEN'], 'GITHUB_TOKEN is never passed on'],
    [['--weekly-allowance', 'lots'], '"lots" is not an allowance'],
  ])('refuses %j and leaves the plan alone', async (flags, message) => {
    const mesh = await meshCase([{ id: 'a' }]);
    const before = await mesh.plan.text();
    const { code, stderr } = await sounding(mesh.repository.dir, mesh.argumentsFor(honest, flags));
    expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
    expect(await mesh.plan.text()).toBe(before);
  });
});
