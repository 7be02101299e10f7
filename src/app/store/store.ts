import type { AppConfig } from '../config.js';
import type { Log } from '../log.js';
import type { Database } from './database.js';
import { Queue } from './queue.js';
import { Reports } from './reports.js';
import { migrate } from './tables.js';

/** All that the App keeps and that its machines share. */
export interface Store {
  database: Database;
  queue: Queue;
  reports: Reports;
}

/** PostgreSQL when there is a `url`, and else the embedded database in `folder`. */
export async function openDatabase(
  { url, folder }: { url?: string; folder?: string },
  log: Log,
): Promise<Database> {
  if (url !== undefined) return (await import('./postgres.js')).openPostgres(url, log);
  if (folder !== undefined) return (await import('./embedded.js')).openEmbedded(folder, log);
  throw new TypeError('A database needs an address or a folder.');
}

export async function openStore(database: Database, config: AppConfig, log: Log): Promise<Store> {
  // pg-boss's own lock does not keep two first starts from both creating its schema.
  const queue = await database.exclusively(async () => {
    await migrate(database);
    return Queue.open(database, config.jobs, log);
  });
  return { database, queue, reports: new Reports(database.sql, config.reports) };
}
