import type { Log } from '../log.js';
import type { Store } from '../store/store.js';
import { prune } from '../store/tables.js';
import { startChore } from './chore.js';

export function startHousekeeping({ queue, database }: Store, log: Log): Promise<void> {
  const chore = { name: 'housekeeping', cron: '17 * * * *', run: () => prune(database) };
  return startChore(queue, chore, log);
}
