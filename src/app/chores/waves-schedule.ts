import { InputError, messageOf } from '../../errors.js';
import { agentsFor, operatorAgents } from '../agents.js';
import { jobOf } from '../jobs/job-kind.js';
import { wavesJob } from '../jobs/waves.js';
import type { Parts } from '../parts.js';
import { startChore } from './chore.js';

const name = 'schedule-waves';

/** Queues a waves job, at its times and at start, for each repository that may use an agent. */
export async function scheduleWaves(parts: Parts): Promise<void> {
  const { config, queue } = parts;
  if (operatorAgents(config.env).length === 0) return queue.boss.unschedule(name);
  const cron = config.env.SOUNDING_WAVES_SCHEDULE || '*/15 * * * *';
  try {
    queue.boss.previewSchedule(cron);
  } catch (error) {
    throw new InputError(
      `The waves schedule "${cron}" is not a cron expression (${messageOf(error)}). Write one such as "*/15 * * * *".`,
    );
  }
  await startChore(parts, { name, cron, atStart: true, run: () => fanOut(parts) });
}

async function fanOut({ config, queue, database, api, log }: Parts): Promise<void> {
  for (const installation of await api.installations()) {
    const repositories = await api.repositoriesOf(installation).catch((err: unknown) => {
      log.warn({ err, installation }, 'Could not list the repositories of an installation');
      return [];
    });
    for (const repository of repositories) {
      if (agentsFor(config.env, repository.name).length === 0) continue;
      await queue.add(database.sql, jobOf(wavesJob, { installation, repository }, {}));
    }
  }
}
