import { InputError, messageOf } from '../../errors.js';
import type { JobKind, JobTarget } from '../jobs/job-kind.js';
import type { Parts } from '../parts.js';
import type { StoredJob } from '../store/stored-job.js';
import { startChore } from './chore.js';

/** Queues each scheduled kind of job, at its times and at start, for the repositories it covers. */
export async function startSchedules(kinds: readonly JobKind[], parts: Parts): Promise<void> {
  const { queue } = parts.store;
  for (const kind of kinds) {
    const { name, schedule } = kind;
    if (!schedule) continue;
    const plan = schedule.read(parts.config.env);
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

    await startChore(parts, {
      name: chore,
      cron: plan.cron,
      atStart: true,
      run: () => fanOut(parts, plan.covers, (target) => kind.job(target, schedule.data)),
    });
  }
}

async function fanOut(
  { store: { queue, database }, api, log }: Parts,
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
