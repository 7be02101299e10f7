import { setMaxListeners } from 'node:events';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { packageFile } from '../../system/package-files.js';
import { count } from '../../text/phrases.js';
import { sum } from '../../collections.js';
import { workerEnvironment, type AppConfig } from '../config.js';
import type { DataFolder } from '../data-folder.js';
import type { Mirrors } from '../mirrors.js';
import type { Parts } from '../parts.js';
import { listRemovals } from '../store/removals.js';
import { lanes } from '../store/stored-job.js';
import { Tokens } from '../tokens.js';
import type { Workshop } from './attempt.js';
import { dispatch } from './dispatcher.js';
import { WorkerPool } from './pool.js';

type WorkerParts = Parts & { folder: DataFolder; mirrors: Mirrors };

const sweepMs = 2000;

/** Resolves to the function that stops them. */
export async function startWorkers(parts: WorkerParts): Promise<() => Promise<void>> {
  const { config, queue, folder, log } = parts;
  const slots = { reports: config.SOUNDING_WORKERS, agents: config.SOUNDING_AGENT_WORKERS };

  const freed = await queue.takeOver(folder.owner);
  if (freed > 0) log.info(`Took over ${count(freed, 'job')} from the previous run`);
  await queue.reportAbandoned();

  const script = packageFile('dist', 'app-worker.js');
  const env = { ...workerEnvironment(config.env), SOUNDING_SERVER_PATHS: serverPaths(config) };
  const pool = new WorkerPool(
    { script, env, memoryMb: config.SOUNDING_JOB_MEMORY_MB, scratch: folder.scratch },
    sum(Object.values(slots)),
  );
  const windUp = new AbortController();
  const kill = new AbortController();
  // Every running job listens to both.
  setMaxListeners(0, windUp.signal, kill.signal);
  const workshop: Workshop = {
    ...parts,
    pool,
    owner: folder.owner,
    tokens: new Tokens(parts.api),
    windUp: windUp.signal,
    kill: kill.signal,
  };
  const loops = [...lanes.map((lane) => dispatch(lane, slots[lane], workshop)), sweep(workshop)];

  return async () => {
    const timer = setTimeout(() => kill.abort(), config.SOUNDING_SHUTDOWN_SECONDS * 1000);
    windUp.abort();
    await Promise.all(loops);
    clearTimeout(timer);
    await pool.close();
  };
}

/** Where secrets and other repositories are, for a job to hide from the programs that it runs. */
function serverPaths({ cwd, dataFolder, PRIVATE_KEY_PATH: keyPath }: AppConfig): string {
  const paths = ['.env', dataFolder, ...(keyPath ? [keyPath] : [])];
  return JSON.stringify(paths.map((path) => resolve(cwd, path)));
}

async function sweep({ mirrors, database, log, windUp: signal }: Workshop): Promise<void> {
  while (!signal.aborted) {
    try {
      await mirrors.sweep(await listRemovals(database.sql));
    } catch (err) {
      log.warn({ err }, 'Could not tidy the mirrors');
    }
    await sleep(sweepMs, undefined, { signal }).catch(() => undefined);
  }
}
