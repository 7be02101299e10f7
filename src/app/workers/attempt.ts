import type { JobKind } from '../jobs/job-kind.js';
import { findJobKind } from '../jobs/kinds.js';
import type { Log } from '../log.js';
import type { Mirrors } from '../mirrors.js';
import type { Parts } from '../parts.js';
import { leaseSeconds, type Claim, type Queue } from '../store/queue.js';
import { recordRemoval } from '../store/removals.js';
import { mayServe, storeReport } from '../store/reports.js';
import { storedJob, type StoredJob } from '../store/stored-job.js';
import type { Tokens } from '../tokens.js';
import { describeFailure } from './failure.js';
import type { WorkerPool } from './pool.js';
import type { Failure, Question } from './protocol.js';

export interface Workshop extends Parts {
  /** Names this process in its claims. */
  owner: string;
  tokens: Tokens;
  mirrors: Mirrors;
  pool: WorkerPool;
  /** Shutdown has begun. */
  windUp: AbortSignal;
  /** Shutdown can wait no longer. */
  kill: AbortSignal;
}

/** Runs one claimed job and records how it ended. */
export async function attempt(claim: Claim, workshop: Workshop): Promise<void> {
  const { queue } = workshop;
  const job = storedJob.safeParse(claim.data).data;
  const kind = job && findJobKind(job.kind);
  if (!job || !kind) {
    workshop.log.warn({ job: claim.id }, 'Left a job for a newer Sounding to run');
    return queue.postpone(claim, 60, 'It was stored by a newer version of Sounding.');
  }

  const log = workshop.log.child({
    job: claim.id,
    kind: job.kind,
    delivery: job.delivery,
    repository: job.repository.name,
    subject: job.subject,
    attempt: claim.retryCount + 1,
  });
  log.info(job.failure ? 'Reporting that a job failed' : 'Job started');
  const began = performance.now();
  const abandon = new AbortController();
  const finished = new AbortController();
  workshop.kill.addEventListener('abort', () => abandon.abort(), { signal: finished.signal });
  const releaseLease = holdLease(queue, claim, log, () => abandon.abort());

  const failure = await run(job, kind, { ...workshop, log, kill: abandon.signal }).catch(
    describeFailure,
  );
  const seconds = Math.floor(performance.now() - began) / 1000;
  releaseLease();
  finished.abort();

  const interrupted = abandon.signal.aborted || workshop.windUp.aborted;
  const outcome = await settle(queue, claim, failure, interrupted);
  workshop.metrics.jobs.observe({ kind: job.kind, outcome }, seconds);
  const facts = { outcome, seconds, reason: failure?.message, detail: failure?.detail };
  if (outcome === 'failed') log.error(facts, 'Job ended');
  else log[failure ? 'warn' : 'info'](facts, 'Job ended');
}

async function settle(
  queue: Queue,
  claim: Claim,
  failure: Failure | undefined,
  interrupted: boolean,
): Promise<'done' | 'postponed' | 'retrying' | 'failed'> {
  if (!failure) {
    await queue.complete(claim);
    return 'done';
  }
  if (interrupted || failure.waitSeconds !== undefined) {
    await queue.postpone(claim, failure.waitSeconds ?? 0, failure.message);
    return 'postponed';
  }
  if (failure.permanent || claim.retryCount >= claim.retryLimit) {
    await queue.giveUp(claim, failure.message);
    return 'failed';
  }
  await queue.fail(claim, failure.message);
  return 'retrying';
}

async function run(
  job: StoredJob,
  kind: JobKind,
  workshop: Workshop,
): Promise<Failure | undefined> {
  const { config, database, queue, tokens, log, windUp, kill } = workshop;
  const place = { installation: job.installation, repository: job.repository.id };
  const scope = { ...job, permissions: kind.permissions };
  // Asked first: with a wrong APP_ID every repository would look uninstalled, and its job be dropped.
  const botLogin = await workshop.api.botLogin();
  const repository = await tokens.repository(scope);
  if (!repository) {
    log.info('The App can no longer reach this repository');
    await recordRemoval(database.sql, place);
    return undefined;
  }
  const report = { ...place, private: repository.private, subject: job.subject };

  async function answer(question: Question): Promise<string | undefined> {
    switch (question.about) {
      case 'token':
        return tokens.token(scope, question.rejected);
      case 'report':
        return storeReport(workshop, { ...report, gzipped: question.gzipped });
      case 'job': {
        const { installation, delivery } = job;
        const next = { ...question.job, installation, delivery, repository: job.repository };
        return (await queue.add(database.sql, next)).id;
      }
    }
  }

  const mirror = await workshop.mirrors.lease(place.installation, place.repository);
  let failure: Failure | undefined;
  try {
    const servesReports = mayServe(config, repository);
    failure = await workshop.pool.run(
      { job, repository, botLogin, servesReports, apiUrl: config.apiUrl, mirror: mirror.path },
      { seconds: kind.seconds ?? config.SOUNDING_JOB_SECONDS, log, answer, windUp, kill },
    );
  } finally {
    mirror.release(failure?.damagedMirror);
  }
  return (
    failure && { ...failure, message: failure.message.replaceAll(config.dataFolder, '<data>') }
  );
}

const renewMs = 3000;
/** Stopping this much before the lease ends keeps two machines from running one job at once. */
const marginMs = 2000;

/** Renews a claim's lease until the returned function is called. */
function holdLease(queue: Queue, claim: Claim, log: Log, onLost: () => void): () => void {
  const lapse = setTimeout(onLost, leaseSeconds * 1000 - marginMs);
  let released = false;

  async function renew(): Promise<void> {
    const held = await queue.touch(claim);
    if (released) return;
    if (held) lapse.refresh();
    else onLost();
  }
  const renewal = setInterval(() => {
    renew().catch((err: unknown) => log.warn({ err }, 'Could not renew the lease of a job'));
  }, renewMs);

  return () => {
    released = true;
    clearTimeout(lapse);
    clearInterval(renewal);
  };
}
