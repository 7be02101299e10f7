import { existsSync, mkdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { acquireLock, withFileLock } from '../../src/system/file-lock.js';
import { scratchFolder } from '../support/repository.js';

const once = {
  staleMs: 60_000,
  patienceMs: 60_000,
  onLost() {},
  isWorthWaiting: async () => false,
};

it('has one holder at a time', async () => {
  const lock = join(scratchFolder(), 'lock');
  const unlock = await acquireLock(lock, once);
  expect(await acquireLock(lock, once)).toBeUndefined();
  await unlock();
  expect(existsSync(lock)).toBe(false);
});

it.each([
  ['folder', (path) => mkdirSync(path)],
  ['file', (path) => writeFileSync(path, '')],
])('takes over a stale lock that is a %s', async (_kind, leave) => {
  const file = join(scratchFolder(), 'plan');
  leave(`${file}.lock`);
  utimesSync(`${file}.lock`, 0, 0);
  expect(await withFileLock(file, async () => 'done')).toBe('done');
});

it('gives turns in the order asked, also after a failure', async () => {
  const file = join(scratchFolder(), 'plan');
  const order = [];
  const turns = [1, 2, 3].map((turn) =>
    withFileLock(file, async () => {
      order.push(turn);
      if (turn === 2) throw new Error('failed');
    }),
  );
  const ends = (await Promise.allSettled(turns)).map(({ status }) => status);
  expect([order, ends]).toEqual([
    [1, 2, 3],
    ['fulfilled', 'rejected', 'fulfilled'],
  ]);
});

it('does not sit out an error that waiting cannot cure', async () => {
  const file = join(scratchFolder(), 'absent/plan');
  await expect(withFileLock(file, async () => 'done')).rejects.toMatchObject({ code: 'ENOENT' });
});
