import { isDeepStrictEqual } from 'node:util';
import { PgBoss, type JobWithMetadata, type SendOptions } from 'pg-boss';
import type { AppConfig } from '../config.js';
import type { Log } from '../log.js';
import { rowsOf, type Database, type Sql } from './database.js';
import { lanes, type Lane, type StoredJob } from './stored-job.js';

/** One attempt at a job. pg-boss ignores what an attempt says after another has taken its place. */
export type Claim = JobWithMetadata<StoredJob>;

/** A job whose worker has been silent this long goes to another. */
export const leaseSeconds = 15;

const deadLetters = 'failures';
const mostPostponements = 50;
/** Continuous pushes delay a report by this many settling times at most. */
const mostSettlings = 5;

export class Queue {
  private constructor(
    readonly boss: PgBoss,
    private readonly database: Database,
    private readonly config: AppConfig,
  ) {}

  static async open(database: Database, config: AppConfig, log: Log): Promise<Queue> {
    const boss = new PgBoss({
      db: database.sql,
      backend: database.backend,
      superviseIntervalSeconds: 5,
      monitorIntervalSeconds: 5,
      maintenanceIntervalSeconds: 3600,
    });
    boss.on('error', (err) => log.error({ err }, 'The queue failed'));
    await boss.start();
    const liveness = { heartbeatSeconds: leaseSeconds, expireInSeconds: 23 * 3600 };
    await boss.createQueue(deadLetters, liveness);
    for (const lane of lanes) {
      await boss.createQueue(lane, { policy: 'singleton', ...liveness });
      // pg-boss looks a queue up on first use, outside any transaction, and PGlite has one connection.
      await boss.findJobs(lane, { limit: 1 });
    }
    return new Queue(boss, database, config);
  }

  /**
   * Stores `job`, unless an equal one has yet to start: that one will see the newer state anyway.
   * With `settle` the job waits a moment, and longer while more of the same arrive.
   */
  async add(sql: Sql, job: StoredJob, settle = false): Promise<{ id: string; merged: boolean }> {
    const delay = settle ? this.config.SOUNDING_SETTLE_SECONDS : 0;
    const twin = (await this.#twins(sql, job)).find(isUntried);
    if (!twin) return { id: await this.#send(sql, job, { startAfter: delay }), merged: false };

    const latest = twin.createdOn.getTime() + mostSettlings * delay * 1000;
    const startAfter = new Date(Math.min(Date.now() + delay * 1000, latest));
    if (startAfter > twin.startAfter) {
      await this.boss.update(job.lane, undefined, { db: sql, id: twin.id, startAfter });
    }
    return { id: twin.id, merged: true };
  }

  /** Takes the next job whose subject is free and whose installation is not among `skipped`. */
  claim(lane: Lane, owner: string, skipped: readonly string[]): Promise<Claim | undefined> {
    return this.database.transaction(async (sql) => {
      const [claim] = await this.boss.fetch<StoredJob>(lane, {
        db: sql,
        includeMetadata: true,
        ignoreGroups: [...skipped],
      });
      if (!claim) return undefined;
      await sql.executeSql(
        `INSERT INTO sounding.claims (job, lane, attempt, owner) VALUES ($1, $2, $3, $4)
         ON CONFLICT (job) DO UPDATE SET attempt = $3, owner = $4, claimed_at = now()`,
        [claim.id, lane, claim.retryCount, owner],
      );
      return claim;
    });
  }

  /** Renews the lease, and says whether this attempt still holds it. */
  async touch(claim: Claim): Promise<boolean> {
    return (await this.boss.touch(claim.name, attemptOf(claim))).affected > 0;
  }

  async complete(claim: Claim): Promise<void> {
    await this.database.transaction(async (sql) => {
      if (!(await this.#remove(sql, claim)) || claim.data.failure) return;
      // What failed before this attempt has now been done, and must not be reported as failed.
      const moot = (await this.#twins(sql, claim.data)).filter((twin) => !isUntried(twin));
      for (const { id } of moot) await this.boss.deleteJob(claim.name, id, { db: sql });
    });
  }

  /** Retries with backoff while retries are left; after that the job is reported as failed. */
  async fail(claim: Claim, message: string): Promise<void> {
    if (claim.retryCount >= claim.retryLimit) return this.giveUp(claim, message);
    await this.boss.fail(claim.name, attemptOf(claim), { message });
  }

  /** Replaces the job by the task of telling GitHub that it failed. */
  giveUp(claim: Claim, failure: string): Promise<void> {
    return this.database.transaction(async (sql) => {
      const held = await this.#remove(sql, claim);
      if (held && !claim.data.failure) await this.#send(sql, { ...claim.data, failure }, first);
    });
  }

  /** Puts a job back without using up a retry, as after a restart or a rate limit. */
  async postpone(claim: Claim, seconds: number, reason: string): Promise<void> {
    const postponed = (claim.data.postponed ?? 0) + 1;
    if (postponed > mostPostponements) return this.fail(claim, reason);
    await this.database.transaction(async (sql) => {
      if (!(await this.#remove(sql, claim))) return;
      const retryLimit = claim.retryLimit - claim.retryCount;
      await this.#send(
        sql,
        { ...claim.data, postponed },
        { ...first, startAfter: seconds, retryLimit },
      );
    });
  }

  /** Frees the jobs that an earlier process of `owner` died with, without waiting for their leases. */
  async takeOver(owner: string): Promise<number> {
    const held = await rowsOf<{ job: string; lane: string; attempt: number }>(
      this.database.sql,
      'SELECT job, lane, attempt FROM sounding.claims WHERE owner = $1',
      [owner],
    );
    let freed = 0;
    for (const { job, lane, attempt } of held) {
      const [claim] = await this.boss.findJobs<StoredJob>(lane, { id: job });
      if (claim?.state !== 'active' || claim.retryCount !== attempt) continue;
      await this.postpone(claim, 0, 'The server stopped each time it ran this job.');
      freed += 1;
    }
    return freed;
  }

  /** Jobs whose last lease ran out have no worker left to report them, so this does. */
  async reportAbandoned(): Promise<void> {
    await this.boss.work<StoredJob>(deadLetters, { pollingIntervalSeconds: 5 }, async (jobs) => {
      const failure = 'The machine that ran this job stopped answering.';
      for (const { data } of jobs) await this.#send(this.database.sql, { ...data, failure }, first);
    });
  }

  /** Counts waiting and running jobs. An empty state is listed too, so that graphs show a zero. */
  depth(): Promise<{ lane: string; state: string; jobs: number; oldestSeconds: number }[]> {
    return rowsOf(
      this.database.sql,
      `SELECT lane, wanted AS state, count(job.id)::integer AS jobs,
              coalesce(extract(epoch FROM now() - min(created_on)), 0)::float8 AS "oldestSeconds"
       FROM unnest($1::text[]) AS lane
       CROSS JOIN unnest(ARRAY['created', 'retry', 'active']) AS wanted
       LEFT JOIN pgboss.job ON job.name = lane AND job.state::text = wanted
       GROUP BY 1, 2`,
      [[...lanes, deadLetters]],
    );
  }

  close(): Promise<void> {
    return this.boss.stop({ timeout: 2000 });
  }

  /** The waiting jobs that would do the same as `job`. */
  async #twins(sql: Sql, job: StoredJob): Promise<Claim[]> {
    const waiting = await this.boss.findJobs<StoredJob>(job.lane, {
      db: sql,
      key: keyOf(job),
      queued: true,
      data: { version: job.version, kind: job.kind },
    });
    return waiting.filter(({ data }) => isDeepStrictEqual(data.data, job.data));
  }

  async #send(sql: Sql, job: StoredJob, options: SendOptions): Promise<string> {
    const id = await this.boss.send(job.lane, job, {
      db: sql,
      singletonKey: keyOf(job),
      group: { id: String(job.installation) },
      retryLimit: this.config.SOUNDING_RETRIES,
      retryDelay: this.config.SOUNDING_RETRY_SECONDS,
      ...(this.config.SOUNDING_RETRY_SECONDS > 0 && { retryBackoff: true, retryDelayMax: 900 }),
      ...(!job.failure && { deadLetter: deadLetters }),
      ...options,
    });
    if (id === null) throw new Error(`The queue did not take a ${job.kind} job.`);
    return id;
  }

  /** Finished jobs are deleted, which keeps the table as small as the backlog. */
  async #remove(sql: Sql, claim: Claim): Promise<boolean> {
    const { affected } = await this.boss.deleteJob(claim.name, attemptOf(claim), { db: sql });
    if (affected > 0)
      await sql.executeSql('DELETE FROM sounding.claims WHERE job = $1', [claim.id]);
    return affected > 0;
  }
}

/** A job that replaces another keeps its place ahead of the later ones on its subject. */
const first = { priority: 1 };

function isUntried({ state, data }: Claim): boolean {
  return state === 'created' && !data.failure;
}

function keyOf(job: StoredJob): string {
  return `${job.repository.id}/${job.subject}`;
}

function attemptOf({ id, retryCount }: Claim): { id: string; retryCount: number } {
  return { id, retryCount };
}
