import { InputError, messageOf } from '../../errors.js';
import type { AppApi } from '../../github/app-api.js';
import type { Environment } from '../../system/environment.js';
import type { JobKind, JobTarget } from '../jobs/job-kind.js';
import type { Log } from '../log.js';
import type { Store } from '../store/store.js';
import type { StoredJob } from '../store/stored-job.js';
import { startChore } from './chore.js';

interface Scheduling {
  store: Store;
  api: AppApi;
  env: Environment;
  log: Log;
}

/** Queues each scheduled kind of job, at its times and at start, for the repositories it covers. */
export async function startSchedules(kinds: readonly JobKind[], parts: Scheduling): Promise<void> {
  const { queue } = parts.store;
  for (const { name, schedule } of kinds) {
    if (!schedule) continue;
    const plan = schedule.read(parts.env);
    const chore = `schedule-${name}`;
    if (!plan) {
      await queue.boss.unschedule(chore);
      continue;
    }
    try {
      queue.boss.previewSchedule(plan.cron);
    } catch (error) {
      throw new InputError(
        `The ${name} schedule "${plan.cron}" is not a cron expression (${messageOf(error)}). Write one such as "*/15 * * * *".`,
      );
    }

    const { cron, covers } = plan;
    const due = {
      name: chore,
      cron,
      atStart: true,
      run: () => fanOut(parts, covers, schedule.job),
    };
    await startChore(queue, due, parts.log);
  }
}

async function fanOut(
  { store: { queue, database }, api, log }: Scheduling,
  covers: (repository: string) => boolean,
  jobFor: (target: JobTarget) => StoredJob,
): Promise<void> {
  for (const installation of await api.installations()) {
    const repositories = await api.repositoriesOf(installation).catch((err: unknown) => {
      log.warn({ err, installation }, 'Could not list the repositories of an installation');
      return [];
    });
    for (const repository of repositories.filter(({ name }) => covers(name))) {
      await queue.add(database.sql, jobFor({ installation, repository }));
    }
  }
}
