import { Probot, ProbotOctokit } from 'probot';
import { AppApi } from '../github/app-api.js';
import { startChore } from './chores/chore.js';
import { startRedelivery } from './chores/redelivery.js';
import { scheduleWaves } from './chores/waves-schedule.js';
import type { AppConfig } from './config.js';
import { signJwt, type Credentials } from './credentials.js';
import { openDataFolder } from './data-folder.js';
import { listen, type Route } from './http/listen.js';
import { healthRoute, metricsRoute } from './http/operations-routes.js';
import { reportRoute } from './http/report-route.js';
import { webhookRoute } from './http/webhook-route.js';
import { receive } from './intake.js';
import type { Log } from './log.js';
import { createMetrics } from './metrics.js';
import { Mirrors } from './mirrors.js';
import type { Parts } from './parts.js';
import { Queue } from './store/queue.js';
import { migrate, prune } from './store/tables.js';
import { startWorkers } from './workers/start-workers.js';

type Stop = () => Promise<void>;

/** Starts the parts that the role needs. They stop in the opposite order, also when a start fails. */
export async function startServer(
  config: AppConfig,
  credentials: Credentials,
  log: Log,
  onLockLost: (error: Error) => void,
): Promise<Stop> {
  const stops: Stop[] = [];
  const stopping = new AbortController();
  async function stop(): Promise<void> {
    stopping.abort();
    for (const stopPart of stops.splice(0).reverse()) {
      await stopPart().catch((err: unknown) => log.error({ err }, 'Could not stop cleanly'));
    }
  }

  try {
    const role = config.SOUNDING_APP_ROLE;
    const folder = role === 'web' ? undefined : await openDataFolder(config, onLockLost);
    if (folder) stops.push(folder.unlock);
    const database = await openDatabase(config.DATABASE_URL, folder?.database, log);
    stops.push(() => database.close());
    // pg-boss's own lock does not keep two first starts from both creating its schema.
    const queue = await database.exclusively(async () => {
      await migrate(database);
      return Queue.open(database, config, log);
    });
    stops.push(() => queue.close());

    const { appId, privateKey } = credentials;
    const api = new AppApi(config.apiUrl, () => signJwt(appId, privateKey), stopping.signal);
    const mostBytes = config.SOUNDING_MIRRORS_MB * 2 ** 20;
    const mirrors = folder && (await Mirrors.open(folder.mirrors, folder.scratch, mostBytes));
    const metrics = createMetrics(queue, mirrors);

    const parts = { config, database, queue, api, metrics, log };
    const routes: Route[] = [healthRoute(database, stopping.signal)];
    if (role !== 'worker') {
      const probot = createProbot(config, credentials, log);
      const intake = { ...parts, appId, env: config.env };
      probot.onAny((event) => receive(event, intake));
      routes.push(await webhookRoute(probot, metrics), reportRoute(parts));
    }
    const { SOUNDING_METRICS_HOST: host, SOUNDING_METRICS_PORT: port } = config;
    const showMetrics = metricsRoute(metrics, config.SOUNDING_METRICS_TOKEN);
    const metricsListener =
      port === undefined ? undefined : await listen(host, port, [showMetrics], log);
    if (metricsListener) stops.push(metricsListener.close);
    else if (config.SOUNDING_METRICS_TOKEN !== undefined) routes.push(showMetrics);
    const listener = await listen(config.HOST, config.PORT, routes, log);
    stops.push(listener.close);
    log.info(
      { role, url: listener.url, metricsUrl: metricsListener?.url },
      `Listening on ${listener.url}`,
    );

    if (folder && mirrors) {
      stops.push(await startWorkers({ ...parts, folder, mirrors }));
      await scheduleWaves(parts);
    }
    if (role !== 'worker') await startRedelivery(parts);
    await startChore(parts, {
      name: 'housekeeping',
      cron: '17 * * * *',
      run: () => prune(database),
    });
    void introduce(parts);
    return stop;
  } catch (error) {
    await stop();
    throw error;
  }
}

/** PostgreSQL when there is a `url`, and else the embedded database in `folder`. */
async function openDatabase(url: string | undefined, folder: string | undefined, log: Log) {
  if (url !== undefined) return (await import('./store/postgres.js')).openPostgres(url, log);
  if (folder !== undefined) return (await import('./store/embedded.js')).openEmbedded(folder, log);
  throw new TypeError('A database needs an address or a folder.');
}

/** GitHub may be down at start, so this only informs. Deliveries are stored either way. */
async function introduce({ api, config, log }: Parts): Promise<void> {
  if (!config.SOUNDING_PUBLIC_URL) log.info('Set SOUNDING_PUBLIC_URL to serve HTML reports');
  try {
    log.info(`Acting as ${await api.botLogin()}`);
  } catch (err) {
    const advice = "Check APP_ID, the private key, GitHub's address and this machine's clock";
    log.error({ err }, `${config.apiUrl} did not confirm the App's credentials. ${advice}`);
  }
}

function createProbot(config: AppConfig, credentials: Credentials, log: Log): Probot {
  return new Probot({
    appId: credentials.appId,
    privateKey: credentials.privateKey,
    secret: credentials.webhookSecret,
    baseUrl: config.apiUrl,
    webhookPath: config.WEBHOOK_PATH,
    log,
    // Probot makes a client for each delivery. None is used, so none needs a rate limiter's timers.
    Octokit: ProbotOctokit.defaults((options: object) => ({
      ...options,
      throttle: { enabled: false },
    })),
  });
}
