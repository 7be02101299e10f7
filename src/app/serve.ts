import { once } from 'node:events';
import { messageOf } from '../errors.js';
import type { Environment } from '../system/environment.js';
import { followProxy } from '../system/proxy.js';
import { readConfig, withDotEnv } from './config.js';
import { readCredentials } from './credentials.js';
import { checkServices } from './jobs/pulls.js';
import { checkAgents } from './jobs/waves.js';
import { createLog } from './log.js';
import { startServer } from './server.js';

export interface ServeRequest {
  env: Environment;
  cwd: string;
  output: NodeJS.WritableStream;
}

/** For all that follows the running jobs: the last requests, the queue and the database. */
const closingSeconds = 20;

/** Runs the App until the process is told to stop. */
export async function serve({ env, cwd, output }: ServeRequest): Promise<void> {
  let config = readConfig(withDotEnv(env, cwd), cwd);
  // `.env` may name one.
  followProxy(config.env);
  checkServices(config.env);
  checkAgents(config.env);
  let credentials = readCredentials(config);
  const log = createLog(config.LOG_LEVEL, output);
  const stop = stopSignal(env);
  stop.addEventListener('abort', () => {
    // A database that has gone away can hold up a start or a stop for ever. The queue survives this.
    setTimeout(
      () => {
        log.error('Could not stop in time');
        process.exit(1);
      },
      (config.SOUNDING_SHUTDOWN_SECONDS + closingSeconds) * 1000,
    ).unref();
  });

  if (!credentials) {
    const { register } = await import('./registration.js');
    const issued = await register(config, log, stop);
    config = readConfig({ ...config.env, ...issued }, cwd);
    credentials = readCredentials(config);
    if (!credentials) return;
    log.info('The credentials are in .env, and Sounding now restarts by itself');
  }

  const stopServer = await startServer(config, credentials, log, (error) => {
    // Another process may be using the folder by now, so nothing more may be written to it.
    log.fatal(`Lost the lock on ${config.dataFolder}: ${messageOf(error)}`);
    process.kill(process.pid, 'SIGKILL');
  });
  if (!stop.aborted) await once(stop, 'abort');
  log.info('Shutting down');
  await stopServer();
  log.info('Stopped');
}

/** Repeats are ignored: under npm, one Ctrl-C arrives twice. */
function stopSignal(env: Environment): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGTERM', 'SIGINT']) process.on(name, () => controller.abort());
  // `npm start` hands SIGTERM to a shell, which ends without passing it on.
  if (env.npm_lifecycle_event === 'start' && env.npm_package_name === 'sounding') {
    const shell = process.ppid;
    setInterval(() => process.ppid !== shell && controller.abort(), 250).unref();
  }
  return controller.signal;
}
