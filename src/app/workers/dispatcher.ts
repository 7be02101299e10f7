import type { Log } from '../log.js';
import type { Claim, Queue } from '../store/queue.js';
import type { Lane } from '../store/stored-job.js';
import { Turns } from './turns.js';

export interface DispatcherOptions {
  queue: Queue;
  lane: Lane;
  owner: string;
  slots: number;
  log: Log;
  /** Sees a claim through to its end. */
  attempt: (claim: Claim) => Promise<void>;
}

const pollMs = 500;

/** Keeps the slots of one lane filled. */
export class Dispatcher {
  readonly #running = new Map<Claim, Promise<void>>();
  readonly #turns = new Turns();
  readonly #loop: Promise<void>;
  #stopping = false;
  #wake: (() => void) | undefined;

  constructor(private readonly options: DispatcherOptions) {
    this.#loop = this.#dispatch();
  }

  /** Takes no more jobs, and resolves when those that are running have ended. */
  async stop(): Promise<void> {
    this.#stopping = true;
    this.#wake?.();
    await this.#loop;
    await Promise.all(this.#running.values());
  }

  async #dispatch(): Promise<void> {
    while (!this.#stopping) {
      let wait = pollMs;
      try {
        if (this.#running.size < this.options.slots && (await this.#startNext())) continue;
      } catch (err) {
        this.options.log.error({ err }, 'Could not take a job from the queue');
        wait = 10 * pollMs;
      }
      if (!this.#stopping) await this.#pause(wait);
    }
  }

  async #startNext(): Promise<boolean> {
    const { queue, lane, owner, attempt, log } = this.options;
    const busy = [...this.#running.keys()].map((claim) => claim.groupId ?? '');
    const claim = await this.#turns.next(busy, (skipped) => queue.claim(lane, owner, skipped));
    if (!claim) return false;
    const done = attempt(claim)
      // The job stays in the queue, and runs again when its lease is over.
      .catch((err: unknown) =>
        log.error({ err, job: claim.id }, 'Could not record how a job ended'),
      )
      .finally(() => {
        this.#running.delete(claim);
        this.#wake?.();
      });
    this.#running.set(claim, done);
    return true;
  }

  #pause(ms: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, ms);
      this.#wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
