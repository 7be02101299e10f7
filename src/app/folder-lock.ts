import { createHash } from 'node:crypto';
import { mkdir, readdir, readlink, rm, stat, unlink, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import lockfile from 'proper-lockfile';
import { codeOf } from '../errors.js';

export type Unlock = () => Promise<void>;

/** Longer than the embedded database ever blocks the event loop that refreshes the lock. */
const staleMs = 15_000;

/**
 * Resolves to `undefined` when a running process holds the folder. A holder that died on this
 * machine is replaced at once; one from another machine or container, when its lock goes stale.
 */
export async function lockFolder(
  folder: string,
  onLost: (error: Error) => void,
): Promise<Unlock | undefined> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const lockfilePath = join(folder, 'lock');
  const prefix = `holder-${await processSpace()}-`;
  const options = { lockfilePath, stale: staleMs, update: 1000, onCompromised: onLost };
  const deadline = Date.now() + 2 * staleMs;
  let firstSeen: number | undefined;

  while (Date.now() < deadline) {
    if (await removeDeadHolder(folder, prefix)) {
      await rm(lockfilePath, { recursive: true, force: true });
    }
    try {
      const release = await lockfile.lock(folder, options);
      for (const name of await holders(folder)) await rm(join(folder, name), { force: true });
      const holder = join(folder, `${prefix}${process.pid}`);
      await writeFile(holder, '');
      return () => rm(holder, { force: true }).then(() => release());
    } catch (error) {
      if (codeOf(error) !== 'ELOCKED') throw error;
    }
    const refreshed = (await stat(lockfilePath).catch(() => undefined))?.mtimeMs;
    firstSeen ??= refreshed;
    if (refreshed !== undefined && refreshed !== firstSeen) return undefined;
    await sleep(200);
  }
  return undefined;
}

/** Process ids mean something only within one machine and one container. */
async function processSpace(): Promise<string> {
  const namespace = await readlink('/proc/self/ns/pid').catch(() => '');
  return createHash('sha256').update(`${hostname()} ${namespace}`).digest('hex').slice(0, 12);
}

async function holders(folder: string): Promise<string[]> {
  return (await readdir(folder)).filter((name) => name.startsWith('holder-'));
}

/** Of several processes that find the same dead holder, only one can unlink its file. */
async function removeDeadHolder(folder: string, prefix: string): Promise<boolean> {
  const name = (await holders(folder)).find((candidate) => candidate.startsWith(prefix));
  if (!name || isRunning(Number(name.slice(prefix.length)))) return false;
  return unlink(join(folder, name)).then(
    () => true,
    () => false,
  );
}

function isRunning(pid: number): boolean {
  // A restarted container gives the new process the old one's id.
  if (pid === process.pid) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== 'ESRCH';
  }
}
