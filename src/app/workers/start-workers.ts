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
import { attempt, type Workshop } from './attempt.js';
import { Dispatcher } from './dispatcher.js';
import { WorkerPool } from './pool.js';

type WorkerParts = Parts & { folder: DataFolder; mirrors: Mirrors };

const sweepMs = 2000;

/** Resolves to the function that stops them. */
export async function startWorkers(parts: WorkerParts): Promise<() => Promise<void>> {
  const { config, folder, log } = parts;
  const { queue } = parts.store;
  const { slots, memoryMb } = config.jobs;

  const freed = await queue.takeOver(folder.owner);
  if (freed > 0) log.info(`Took over ${count(freed, 'job')} from the previous run`);
  await queue.reportAbandoned();

  const script = packageFile('dist', 'app-worker.js');
  const env = { ...workerEnvironment(config.env), SOUNDING_SERVER_PATHS: serverPaths(config) };
  const pool = new WorkerPool(
    { script, env, memoryMb, scratch: folder.scratch },
    sum(Object.values(slots)),
  );
  const windUp = new AbortController();
  const kill = new AbortController();
  // Every running job listens to both.
  setMaxListeners(0, windUp.signal, kill.signal);
  const workshop: Workshop = {
    ...parts,
    pool,
    tokens: new Tokens(parts.api),
    windUp: windUp.signal,
    kill: kill.signal,
  };
  const dispatchers = lanes.map(
    (lane) =>
      new Dispatcher({
        queue,
        lane,
        log,
        owner: folder.owner,
        slots: slots[lane],
        attempt: (claim) => attempt(claim, workshop),
      }),
  );
  const sweeping = sweepUntil(windUp.signal, parts);

  return async () => {
    const timer = setTimeout(() => kill.abort(), config.shutdownSeconds * 1000);
    const stopped = dispatchers.map((dispatcher) => dispatcher.stop());
    windUp.abort();
    await Promise.all([...stopped, sweeping]);
    clearTimeout(timer);
    await pool.close();
  };
}

/** Where secrets and other repositories are, for a job to hide from the programs that it runs. */
function serverPaths({ cwd, dataFolder, app }: AppConfig): string {
  const paths = ['.env', dataFolder, ...(app.keyPath ? [app.keyPath] : [])];
  return JSON.stringify(paths.map((path) => resolve(cwd, path)));
}

async function sweepUntil(
  signal: AbortSignal,
  { mirrors, store, log }: WorkerParts,
): Promise<void> {
  while (!signal.aborted) {
    try {
      await mirrors.sweep(await listRemovals(store.database.sql));
    } catch (err) {
      log.warn({ err }, 'Could not tidy the mirrors');
    }
    await sleep(sweepMs, undefined, { signal }).catch(() => undefined);
  }
}
