import { fork, type ChildProcess } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { randomUUID } from 'node:crypto';
import type { Environment } from '../../system/environment.js';
import { endGroup } from '../../system/process-tree.js';
import { count } from '../../text/phrases.js';
import type { Log } from '../log.js';
import { describeFailure } from './failure.js';
import {
  memoryNotice,
  type Assignment,
  type Failure,
  type FromWorker,
  type Question,
  type ToWorker,
} from './protocol.js';

export interface WorkerOptions {
  script: string;
  env: Environment;
  scratch: string;
  memoryMb: number;
}

export interface Supervision {
  seconds: number;
  log: Log;
  answer: (question: Question) => Promise<string | undefined>;
  /** Asks the job to finish early. */
  windUp: AbortSignal;
  /** Ends the process. */
  kill: AbortSignal;
}

const outOfMemory = new RegExp(`${memoryNotice}|heap out of memory`);

/** The server's handle on one worker, which runs one job at a time. */
export class WorkerProcess {
  /** Resolves, with the cause, when the process has ended and its files are gone. */
  readonly ended: Promise<Failure>;
  alive = true;
  jobs = 0;
  readonly #child: ChildProcess;
  #cause: Failure | undefined;

  constructor({ script, env, scratch, memoryMb }: WorkerOptions) {
    const folder = join(scratch, randomUUID().slice(0, 8));
    mkdirSync(folder);
    const child = fork(script, [String(process.pid), String(memoryMb)], {
      cwd: folder,
      env: { ...env, TMPDIR: folder },
      execArgv: [`--max-old-space-size=${memoryMb}`],
      detached: true,
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    this.#child = child;

    let stderr = '';
    child.stderr?.on(
      'data',
      (chunk: Buffer) => (stderr = (stderr + chunk.toString()).slice(-8000)),
    );
    child.on('error', (error) => (stderr += error.message));
    child.on('exit', () => this.end());
    this.ended = new Promise((resolve) => child.on('close', resolve)).then(async () => {
      this.alive = false;
      await rm(folder, { recursive: true, force: true, maxRetries: 3 }).catch(() => undefined);
      if (this.#cause) return this.#cause;
      return outOfMemory.test(stderr)
        ? {
            message: `It needed more than the server's limit of ${memoryMb} MB of memory.`,
            permanent: true,
          }
        : { message: 'Its worker process ended unexpectedly.', detail: stderr };
    });
  }

  /** Resolves to `undefined` when the job succeeded. */
  async run(assignment: Assignment, supervision: Supervision): Promise<Failure | undefined> {
    this.jobs += 1;
    const finished = new AbortController();
    const { signal } = finished;
    const limit = count(supervision.seconds, 'second');
    const timer = setTimeout(
      () =>
        this.end({
          message: `It ran longer than the server's limit of ${limit}.`,
          permanent: true,
        }),
      supervision.seconds * 1000,
    );
    supervision.kill.addEventListener('abort', () => this.end(), { signal });
    supervision.windUp.addEventListener('abort', () => this.#send({ type: 'wind-up' }), { signal });
    if (supervision.kill.aborted) this.end();

    try {
      return await new Promise<Failure | undefined>((resolve) => {
        void this.ended.then(resolve);
        this.#child.on('message', (message: FromWorker) => {
          if (message.type === 'done') resolve(message.failure);
          else if (message.type === 'log') supervision.log.info(message.message);
          else void this.#reply(message.id, supervision.answer(message.question));
        });
        this.#send({ type: 'run', assignment });
      });
    } finally {
      clearTimeout(timer);
      finished.abort();
      this.#child.removeAllListeners('message');
    }
  }

  end(cause?: Failure): void {
    if (!this.alive) return;
    this.alive = false;
    this.#cause = cause;
    if (this.#child.pid !== undefined) endGroup(this.#child.pid);
  }

  async #reply(id: number, answer: Promise<string | undefined>): Promise<void> {
    try {
      this.#send({ type: 'answer', id, value: await answer });
    } catch (error) {
      this.#send({ type: 'answer', id, failure: describeFailure(error) });
    }
  }

  #send(message: ToWorker): void {
    // A worker that cannot be reached has ended, and `ended` reports that.
    this.#child.send(message, () => undefined);
  }
}
