import { collectDefaultMetrics, Counter, Gauge, Histogram, register } from 'prom-client';
import type { Mirrors } from './mirrors.js';
import type { Queue } from './store/queue.js';

export type Metrics = ReturnType<typeof createMetrics>;

/** Once a process. No label names a repository or an installation: those are private, and without bound. */
export function createMetrics(queue: Queue, mirrors: Mirrors | undefined) {
  collectDefaultMetrics();

  const backlog = new Gauge({
    name: 'sounding_queue_jobs',
    help: 'Jobs that are waiting or running, on all machines',
    labelNames: ['lane', 'state'],
  });
  const oldest = new Gauge({
    name: 'sounding_queue_oldest_seconds',
    help: 'Age of the oldest such job',
    labelNames: ['lane', 'state'],
  });
  const mirrorBytes = new Gauge({
    name: 'sounding_mirror_bytes',
    help: "Size of this machine's mirrors",
  });

  async function render(): Promise<string> {
    // The other figures matter most when the database is down.
    const depth = await queue.depth().catch(() => []);
    backlog.reset();
    oldest.reset();
    for (const { lane, state, jobs, oldestSeconds } of depth) {
      backlog.set({ lane, state }, jobs);
      oldest.set({ lane, state }, oldestSeconds);
    }
    mirrorBytes.set(mirrors?.bytes ?? 0);
    return register.metrics();
  }

  return {
    render,
    contentType: register.contentType,
    deliveries: new Counter({
      name: 'sounding_deliveries_total',
      help: 'Verified deliveries, by what became of them',
      labelNames: ['event', 'outcome'],
    }),
    acknowledgement: new Histogram({
      name: 'sounding_acknowledgement_seconds',
      help: 'Time from the arrival of a delivery to its answer',
      labelNames: ['status'],
      buckets: [0.005, 0.01, 0.025, 0.05, 0.1, 0.2, 0.5, 1, 5],
    }),
    jobs: new Histogram({
      name: 'sounding_job_seconds',
      help: 'Length of each attempt at a job, by how it ended',
      labelNames: ['kind', 'outcome'],
      buckets: [0.5, 1, 2, 5, 15, 60, 300, 1800],
    }),
  };
}
