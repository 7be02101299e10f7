import { createHash, randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, readlink, rm, stat, unlink, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import * as z from 'zod';
import { codeOf, InputError } from '../errors.js';
import { acquireLock, type Unlock } from '../system/file-lock.js';
import { isRunning } from '../system/process-tree.js';
import { replaceFile } from '../system/replace-file.js';
import type { AppConfig } from './config.js';

export type DataFolder = Awaited<ReturnType<typeof openDataFolder>>;

const identity = z.object({ version: z.literal(1), owner: z.string() });
const mostWorkersPerFolder = 32;

export async function openDataFolder(config: AppConfig, onLost: (error: Error) => void) {
  // With PostgreSQL, several workers can start from one folder: each takes the first free part.
  const candidates = config.DATABASE_URL
    ? Array.from({ length: mostWorkersPerFolder }, (_, n) =>
        join(config.dataFolder, `worker-${n + 1}`),
      )
    : [config.dataFolder];

  for (const folder of candidates) {
    const unlock = await lockFolder(folder, onLost);
    if (!unlock) continue;
    const owner = await readOwner(join(folder, 'folder.json'));
    const scratch = join(folder, 'scratch');
    await rm(scratch, { recursive: true, force: true, maxRetries: 5 });
    await mkdir(scratch);
    return {
      owner,
      scratch,
      unlock,
      database: join(folder, 'database'),
      mirrors: join(folder, 'mirrors'),
    };
  }
  throw new InputError(
    `Another Sounding is running in ${config.dataFolder}. Stop it, choose another SOUNDING_DATA_DIR, or set DATABASE_URL to run several.`,
  );
}

/** Outlives restarts, so that a process can tell which jobs its predecessor was running. */
async function readOwner(path: string): Promise<string> {
  try {
    return identity.parse(JSON.parse(await readFile(path, 'utf8'))).owner;
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') {
      throw new InputError(
        `${path} is damaged or from a newer Sounding. Upgrade, or choose another SOUNDING_DATA_DIR.`,
      );
    }
  }
  const owner = randomUUID();
  await replaceFile(path, JSON.stringify({ version: 1, owner }));
  return owner;
}

/** Longer than the embedded database ever blocks the event loop that refreshes the lock. */
const staleMs = 15_000;

/**
 * Resolves to `undefined` when a running process holds the folder. A holder that died on this
 * machine is replaced at once; one from another machine or container, when its lock goes stale.
 */
async function lockFolder(
  folder: string,
  onLost: (error: Error) => void,
): Promise<Unlock | undefined> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const lock = join(folder, 'lock');
  const prefix = `holder-${await processSpace()}-`;
  let firstSeen: number | undefined;
  // Not after a failed try: by then the lock may be a living process's, with the dead holder beside it.
  async function beforeTry(): Promise<void> {
    if (await removeDeadHolder(folder, prefix)) await rm(lock, { recursive: true, force: true });
  }
  async function isWorthWaiting(): Promise<boolean> {
    // Only a living holder refreshes its lock.
    const refreshed = (await stat(lock).catch(() => undefined))?.mtimeMs;
    firstSeen ??= refreshed;
    return refreshed === undefined || refreshed === firstSeen;
  }
  const release = await acquireLock(lock, {
    staleMs,
    patienceMs: 2 * staleMs,
    onLost,
    beforeTry,
    isWorthWaiting,
  });
  if (!release) return undefined;
  for (const name of await holders(folder)) await rm(join(folder, name), { force: true });
  const holder = join(folder, `${prefix}${process.pid}`);
  await writeFile(holder, '');
  return () => rm(holder, { force: true }).then(() => release());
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
  const pid = Number(name?.slice(prefix.length));
  // A restarted container gives the new process the old one's id.
  if (!name || (pid !== process.pid && isRunning(pid))) return false;
  return unlink(join(folder, name)).then(
    () => true,
    () => false,
  );
}
