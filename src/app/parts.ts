import type { AppApi } from '../github/app-api.js';
import type { AppConfig } from './config.js';
import type { Log } from './log.js';
import type { Metrics } from './metrics.js';
import type { Store } from './store/store.js';

/** What a running server has, whatever its role. */
export interface Parts {
  config: AppConfig;
  store: Store;
  api: AppApi;
  metrics: Metrics;
  log: Log;
}
