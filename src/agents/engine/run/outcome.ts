import { escapeLine } from '../../../render/escape.js';
import { GitError } from '../../../git/process.js';
import { truncate } from '../../../text/phrases.js';
import { excerpt } from './evidence.js';
import { Setback, type UnitOutcome } from './unit.js';

export class AllowanceUsedUp extends Error {
  override name = 'AllowanceUsedUp';
}

/** How a unit ends when `error` stops it. A fault in Sounding itself is thrown on. */
export function outcomeOf(error: unknown, attempts: number, signal?: AbortSignal): UnitOutcome {
  if (signal?.aborted) return { status: 'stopped', cause: 'aborted', attempts };
  if (error instanceof AllowanceUsedUp) return { status: 'stopped', cause: 'allowance', attempts };
  if (error instanceof Setback) return { status: 'failed', ...error.failure, attempts };
  if (!(error instanceof GitError)) throw error;
  const evidence = excerpt(error.message);
  const reason = truncate(escapeLine(evidence), 300);
  return { status: 'failed', code: 'delivery_blocked', reason, evidence, attempts };
}
