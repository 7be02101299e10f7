import type { Parts } from '../parts.js';
import { leaseSeconds } from '../store/queue.js';

/** Light work that the server does itself on a schedule, on one machine at a time. */
interface Chore {
  name: string;
  cron: string;
  atStart?: boolean;
  run: () => Promise<void>;
}

export async function startChore({ queue, log }: Parts, chore: Chore): Promise<void> {
  const { boss } = queue;
  const { name, cron } = chore;
  // The short policy keeps one run waiting at most, however many were missed.
  await boss.createQueue(name, {
    policy: 'short',
    heartbeatSeconds: leaseSeconds,
    retryLimit: 6,
    retryDelay: 1,
    retryBackoff: true,
    deleteAfterSeconds: 3600,
  });
  await boss.schedule(name, cron);
  if (chore.atStart) await boss.send(name);
  await boss.work(name, { pollingIntervalSeconds: 2 }, () =>
    chore.run().catch((err: unknown) => {
      log.warn({ err, chore: name }, `The ${name} chore failed`);
      throw new Error(`The ${name} chore failed.`);
    }),
  );
}
