import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Mirrors } from '../../src/app/mirrors.js';
import { updateMirror } from '../../src/git/mirror.js';
import { createRepository, scratchFolder, TestRepository } from '../support/repository.js';

async function use(mirrors, installation, repository) {
  await sleep(5);
  const lease = await mirrors.lease(installation, repository);
  mkdirSync(lease.path, { recursive: true });
  writeFileSync(join(lease.path, 'pack'), Buffer.alloc(1000));
  lease.release();
  // Filling the folder stamped it with the kernel's coarse clock, by which two uses can tie.
  return mirrors.lease(installation, repository);
}

function present(leases) {
  return leases.map(({ path }) => existsSync(path));
}

it('evicts the least recently used, also after a restart, but never one in use', async () => {
  const root = scratchFolder();
  const before = await Mirrors.open(root, scratchFolder(), Infinity);
  const leases = [];
  for (const repository of [3, 1, 2]) leases.push(await use(before, 1, repository));

  const roomy = await Mirrors.open(root, scratchFolder(), 2500);
  await roomy.sweep([]);
  expect(present(leases)).toEqual([false, true, true]);

  const full = await Mirrors.open(root, scratchFolder(), 0);
  await use(full, 1, 1);
  await full.sweep([]);
  expect(present(leases)).toEqual([false, true, false]);
  expect(full.bytes).toBe(1000);
});

it('removes what was uninstalled, unless it has been installed again since', async () => {
  const mirrors = await Mirrors.open(scratchFolder(), scratchFolder(), Infinity);
  const leases = [await use(mirrors, 1, 10), await use(mirrors, 2, 20), await use(mirrors, 2, 21)];
  const at = Date.now();
  leases.push(await use(mirrors, 2, 22));
  for (const lease of leases) lease.release();
  await mirrors.sweep([
    { installation: 1, at },
    { installation: 2, repository: 20, at },
    { installation: 2, repository: 22, at },
  ]);
  expect(present(leases)).toEqual([false, false, true, true]);
});

it('fetches only what is new, beside another job and past the lock of a killed one', async () => {
  const origin = createRepository({ 'a.txt': 'a' });
  const folder = join(scratchFolder(), 'git');
  function fetchAs(name) {
    return updateMirror(folder, origin.dir, [{ from: 'main', to: `refs/jobs/${name}` }], {});
  }
  await Promise.all([fetchAs('one'), fetchAs('two')]);

  const commit = origin.commit({ 'b.txt': 'b' });
  writeFileSync(join(folder, 'refs/jobs/one.lock'), '');
  await fetchAs('one');
  const mirror = new TestRepository(folder);
  expect(mirror.git('rev-parse', 'refs/jobs/one')).toBe(commit);
  expect(mirror.git('count-objects')).toMatch(/^6 objects/);
});
