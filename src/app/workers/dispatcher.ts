import { setTimeout as sleep } from 'node:timers/promises';
import type { Claim } from '../store/queue.js';
import type { Lane } from '../store/stored-job.js';
import { attempt, type Workshop } from './attempt.js';
import { Turns } from './turns.js';

const pollMs = 500;

/** Keeps the slots of one lane filled until shutdown begins, and resolves when its jobs have ended. */
export async function dispatch(lane: Lane, slots: number, workshop: Workshop): Promise<void> {
  const { queue, owner, log, windUp } = workshop;
  const running = new Map<Claim, Promise<void>>();
  const turns = new Turns();
  let pause = new AbortController();
  windUp.addEventListener('abort', () => pause.abort());

  async function startNext(): Promise<boolean> {
    const busy = [...running.keys()].map((claim) => claim.groupId ?? '');
    const claim = await turns.next(busy, (skipped) => queue.claim(lane, owner, skipped));
    if (!claim) return false;
    const done = attempt(claim, workshop)
      // The job stays in the queue, and runs again when its lease is over.
      .catch((err: unknown) =>
        log.error({ err, job: claim.id }, 'Could not record how a job ended'),
      )
      .finally(() => {
        running.delete(claim);
        pause.abort();
      });
    running.set(claim, done);
    return true;
  }

  while (!windUp.aborted) {
    let wait = pollMs;
    try {
      if (running.size < slots && (await startNext())) continue;
    } catch (err) {
      log.error({ err }, 'Could not take a job from the queue');
      wait = 10 * pollMs;
    }
    if (windUp.aborted) break;
    pause = new AbortController();
    await sleep(wait, undefined, { signal: pause.signal }).catch(() => undefined);
  }
  await Promise.all(running.values());
}
