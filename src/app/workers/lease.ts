import type { Log } from '../log.js';
import { leaseSeconds, type Claim, type Queue } from '../store/queue.js';

const renewMs = 3000;
/** Stopping this much before the lease ends keeps two machines from running one job at once. */
const marginMs = 2000;

/** Renews a claim's lease until the returned function is called. */
export function holdLease(queue: Queue, claim: Claim, log: Log, onLost: () => void): () => void {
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
