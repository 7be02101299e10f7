import type { RepositoryFacts } from '../../github/app-api.js';
import type { StoredJob } from '../store/stored-job.js';

export interface Assignment {
  job: StoredJob;
  /** As GitHub describes it now, which a rename makes differ from the job's. */
  repository: RepositoryFacts;
  apiUrl: string;
  botLogin: string;
  mirror: string;
  servesReports: boolean;
}

export interface Failure {
  /** Fit to be shown on the pull request. */
  message: string;
  /** Trying again would end the same way. */
  permanent?: boolean;
  /** How long GitHub asked us to stay away. */
  waitSeconds?: number;
  damagedMirror?: boolean;
  /** For the operator's log. */
  detail?: string;
}

/** What a worker asks of the server, which alone holds the App's key and the database. */
export type Question =
  | { about: 'token'; rejected?: string }
  | { about: 'job'; job: StoredJob }
  | { about: 'report'; gzipped: Uint8Array };

export type ToWorker =
  | { type: 'run'; assignment: Assignment }
  | { type: 'answer'; id: number; value?: string; failure?: Failure }
  | { type: 'wind-up' };

export type FromWorker =
  | { type: 'question'; id: number; question: Question }
  | { type: 'log'; message: string }
  | { type: 'done'; failure?: Failure };

/** What the watchdog leaves on standard error before it ends a worker that grew too large. */
export const memoryNotice = 'worker out of memory';
