import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, InputError } from '../errors.js';

export type Unlock = () => Promise<void>;

interface LockRequest {
  /** A lock that has not been refreshed for this long belongs to a process that died. */
  staleMs: number;
  patienceMs: number;
  onLost: (error: Error) => void;
  beforeTry?: () => Promise<void>;
  /** Asked each time that the lock is found taken. */
  isWorthWaiting?: () => Promise<boolean>;
}

/** Callers in this process queue here rather than poll against each other. */
const turns = new Map<string, Promise<unknown>>();

/**
 * Runs `work` while holding `<file>.lock`, waiting for its turn. `work` should call `confirm` just
 * before it writes: that throws if the lock was taken over while this process stood still.
 */
export function withFileLock<Result>(
  file: string,
  work: (confirm: () => void) => Promise<Result>,
): Promise<Result> {
  const result = (turns.get(file) ?? Promise.resolve()).then(() => holdLock(file, work));
  const turn: Promise<unknown> = result
    .catch(() => undefined)
    .then(() => turns.get(file) === turn && turns.delete(file));
  turns.set(file, turn);
  return result;
}

async function holdLock<Result>(
  file: string,
  work: (confirm: () => void) => Promise<Result>,
): Promise<Result> {
  let lost = false;
  const request = { staleMs: 10_000, patienceMs: 120_000, onLost: () => (lost = true) };
  const unlock = await acquireLock(`${file}.lock`, request);
  if (!unlock) {
    throw new InputError(`${file} has been locked by another process for two minutes. Try again.`);
  }
  try {
    return await work(() => {
      if (lost) throw new InputError(`Another process took over ${file}.lock. Try again.`);
    });
  } finally {
    if (!lost) await unlock();
  }
}

/** The lock is a folder, but other tools leave a plain file of the same name behind. */
const lockFileSystem = {
  ...fs,
  rmdir: (path: string, done: fs.NoParamCallback) => {
    fs.rmdir(path, (error) => (error?.code === 'ENOTDIR' ? fs.unlink(path, done) : done(error)));
  },
};

/** Resolves to `undefined` when another process keeps the lock at `path`. */
export async function acquireLock(path: string, request: LockRequest): Promise<Unlock | undefined> {
  const { default: lockfile } = await import('proper-lockfile');
  const { staleMs: stale, onLost: onCompromised, isWorthWaiting } = request;
  const options = { lockfilePath: path, realpath: false, fs: lockFileSystem, update: 1000 };
  const deadline = Date.now() + request.patienceMs;
  while (Date.now() < deadline) {
    await request.beforeTry?.();
    try {
      return await lockfile.lock(path, { ...options, stale, onCompromised });
    } catch (error) {
      // The library's own retries would also sit out errors that waiting cannot cure.
      if (codeOf(error) !== 'ELOCKED') throw error;
    }
    if (isWorthWaiting && !(await isWorthWaiting())) break;
    await sleep(10 + Math.random() * 60);
  }
  return undefined;
}
