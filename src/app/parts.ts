import type { AppApi } from '../github/app-api.js';
import type { AppConfig } from './config.js';
import type { Log } from './log.js';
import type { Metrics } from './metrics.js';
import type { Database } from './store/database.js';
import type { Queue } from './store/queue.js';

/** What a running server has, whatever its role. */
export interface Parts {
  config: AppConfig;
  database: Database;
  queue: Queue;
  api: AppApi;
  metrics: Metrics;
  log: Log;
}
