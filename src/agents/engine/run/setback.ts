import { escapeLine, escapeTerminal } from '../../../render/escape.js';
import { GitError } from '../../../git/process.js';
import { redact } from '../../../secrets/secrets.js';
import { truncate } from '../../../text/phrases.js';
import type { Failure, FailureCode, UnitOutcome } from './unit.js';

const evidenceLength = 6000;
const reasonLength = 300;

/** The end of a command's output, fit to be stored, shown and put in a prompt. */
export function excerpt(output: string): string {
  // Masking comes first: a cut could leave half a secret that no pattern knows.
  const text = redact(escapeTerminal(output.slice(-4 * evidenceLength))).trim();
  return text.length > evidenceLength ? `…${text.slice(-evidenceLength)}` : text;
}

/** Somebody else's words, fit to be part of a reason. */
export function quotation(text: string, most = reasonLength): string {
  return truncate(escapeLine(excerpt(text)), most);
}

/** The `quoted` of a failure whose reason holds the quotation of `text`. */
export function quotedLines(text: string): number {
  return quotation(text, Infinity).length > reasonLength ? 0 : Infinity;
}

/** Ends an attempt. `next` says what another one would start from, if one could help. */
export class Setback extends Error {
  override name = 'Setback';
  readonly failure: Failure;

  constructor(
    code: FailureCode,
    readonly next: 'same-tree' | 'fresh-tree' | 'give-up',
    reason: string,
    output = '',
    more?: Pick<Failure, 'command' | 'quoted'>,
  ) {
    super(reason);
    this.failure = { code, reason, evidence: excerpt(output), ...more };
  }
}

export class AllowanceUsedUp extends Error {
  override name = 'AllowanceUsedUp';
}

/** How a unit ends when `error` stops it. A fault in Sounding itself is thrown on. */
export function outcomeOf(error: unknown, attempts: number, signal?: AbortSignal): UnitOutcome {
  if (signal?.aborted) return { status: 'stopped', cause: 'aborted', attempts };
  if (error instanceof AllowanceUsedUp) return { status: 'stopped', cause: 'allowance', attempts };
  if (error instanceof Setback) return { status: 'failed', ...error.failure, attempts };
  if (!(error instanceof GitError)) throw error;
  const { message } = error;
  const told = {
    reason: quotation(message),
    evidence: excerpt(message),
    quoted: quotedLines(message),
  };
  return { status: 'failed', code: 'delivery_blocked', ...told, attempts };
}
