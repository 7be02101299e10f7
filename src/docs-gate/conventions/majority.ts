import { tally } from '../../collections.js';

/** Fewer pages than this show a coincidence, not a habit. */
export const leastPages = 3;

export interface Convention<Value> {
  value: Value;
  /** How many pages keep to it, of those that had the choice. Absent when settings gave it. */
  evidence?: { agree: number; of: number };
  enforced: boolean;
}

export function convention<Value>(
  value: Value,
  agree: number,
  of: number,
  majority: number,
): Convention<Value> {
  return {
    value,
    evidence: { agree, of },
    enforced: agree >= leastPages && agree / of >= majority,
  };
}

/**
 * Takes each page's choices. A page votes for its most common one, and a page with none abstains.
 * To be enforced, the winner needs a majority of the single choices as well as of the pages.
 */
export function vote<Value>(pages: Value[][], majority: number): Convention<Value> | undefined {
  const votes = pages.flatMap((choices) => tally(choices).slice(0, 1)).map(([value]) => value);
  const [winner] = tally(votes);
  if (!winner) return undefined;
  const [value, agree] = winner;
  const result = convention(value, agree, votes.length, majority);
  const choices = pages.flat();
  const share = choices.filter((choice) => choice === value).length / choices.length;
  return { ...result, enforced: result.enforced && share >= majority };
}

/** "41 of 44 pages", for the end of a message. */
export function evidenceOf({ evidence }: Convention<unknown>): string {
  return evidence ? `${evidence.agree} of ${evidence.of} pages` : 'set in the settings';
}
