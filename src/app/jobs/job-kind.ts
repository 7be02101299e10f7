import type * as z from 'zod';
import type { Permissions } from '../../github/app-api.js';
import type { Job } from '../../jobs/job.js';
import type { Environment } from '../../system/environment.js';
import { jobFormat, type Lane, type StoredJob } from '../store/stored-job.js';

/** All that a job is given. It runs in a worker process, which can reach no other repository. */
export interface JobContext extends Job {
  /** The operator's environment, without the App's own secrets. */
  env: Environment;
  log: (message: string) => void;
  /**
   * Makes `repo` a bare mirror that holds these refs of the remote, such as `refs/pull/7/head`.
   * The mirror keeps what they point at, so that the next fetch brings only what is new.
   */
  fetch: (refs: readonly string[]) => Promise<void>;
  /** Queues another job for the same repository. */
  enqueue: <Data>(kind: JobKind<Data>, data: Data) => Promise<void>;
  /** Aborted when the server begins to shut down. A job that then throws runs again later. */
  signal: AbortSignal;
}

/** The server loads these definitions too, so `run` and `fail` should import their code lazily. */
export interface JobKind<Data = unknown> {
  name: string;
  lane: Lane;
  data: z.ZodType<Data>;
  /** Jobs on one subject never overlap. It must be fit to be part of a ref's name. */
  subject(data: Data): string;
  /** What the job's token may do. */
  permissions: Permissions;
  /** Replaces the operator's time limit. */
  seconds?: number;
  /** May run more than once. An `InputError` is not retried. */
  run(data: Data, context: JobContext): Promise<void>;
  /** Tells GitHub that the job has failed for good. */
  fail?(data: Data, reason: string, context: JobContext): Promise<void>;
}

export type JobTarget = Pick<StoredJob, 'installation' | 'repository'>;

/** Infers `Data` from the schema. */
export function defineJob<Data>(kind: JobKind<Data>): JobKind<Data> {
  return kind;
}

export function jobOf<Data>(kind: JobKind<Data>, target: JobTarget, data: Data): StoredJob {
  const { name, lane } = kind;
  const { installation, repository } = target;
  const subject = kind.subject(data);
  return { version: jobFormat, kind: name, lane, installation, repository, subject, data };
}
