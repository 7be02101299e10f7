import { count } from '../../text/phrases.js';
import type { Problem } from './state.js';

/** How long a run of waves may work before its token or its job ends. */
export interface TimeLimit {
  minutes: number;
  /** No further wave starts, as it would probably be cut short. */
  closing: AbortSignal;
  /** Agents and proofs stop, while there is still time to deliver and to save the plan. */
  over: AbortSignal;
  /** How to get more time, as a sentence. */
  advice: string;
}

export function startTimeLimit(minutes: number, advice: string): TimeLimit {
  const ms = minutes * 60_000;
  const closing = AbortSignal.timeout(Math.ceil(ms / 2));
  return { minutes, advice, closing, over: AbortSignal.timeout(Math.ceil(ms)) };
}

/** For an issue that had the whole run to itself: the next run would pay for the same again. */
export function outOfTime({ minutes, advice }: TimeLimit): Problem {
  const reason = `It was not done within the run's limit of ${count(minutes, 'minute')}. ${advice}`;
  return { code: 'timeout_retry_exhausted', reason };
}

export function timeNote({ minutes }: TimeLimit): string {
  return `This run ended early to keep within ${count(minutes, 'minute')}. The next one goes on from here.`;
}
