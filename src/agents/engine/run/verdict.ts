import * as z from 'zod';
import type { WorkerProblem, WorkerRun } from '../workers/worker.js';
import { quotation, quotedLines, Setback } from './setback.js';
import { failureCodes, type FailureCode, type Role } from './unit.js';

const verdictSchema = z
  .object({
    id: z.string(),
    decision: z.enum(['accept', 'reject', 'no_diff']),
    proof_status: z.enum(['pass', 'fail', 'skipped']),
    failure_code: z
      .preprocess((code) => code || undefined, z.enum(failureCodes).optional())
      .optional(),
    notes: z.string().nullish(),
  })
  .refine(({ decision, failure_code }) => decision !== 'accept' || !failure_code, {
    path: ['failure_code'],
    message: 'not allowed with "accept"',
  });

/** What a worker says of its own work. It can stop a unit, but never deliver one. */
export type Verdict = z.output<typeof verdictSchema>;

const codesOfProblems: Record<WorkerProblem['kind'], FailureCode> = {
  'timed-out': 'timeout_retry_exhausted',
  aborted: 'delivery_blocked',
  unavailable: 'tooling_unavailable',
  'no-result': 'invalid_output_schema',
};

export function verdictOf(run: WorkerRun, role: Role, id: string): Verdict {
  const { problem, result } = run;
  if (problem) {
    const reason = `The ${role} ${sentence(problem.message)}`;
    const next = problem.kind === 'unavailable' ? 'give-up' : 'fresh-tree';
    throw new Setback(codesOfProblems[problem.kind], next, reason, run.output);
  }
  const { data, error } = verdictSchema.safeParse(result);
  if (data?.id === id) return data;
  const faults = error?.issues.map(({ path, message }) => `${path.join('.')}: ${message}`);
  const reason = `The ${role}'s result is not valid: ${sentence(faults?.join('; ') ?? `its id is not "${id}"`)}`;
  throw new Setback('invalid_output_schema', 'fresh-tree', reason, JSON.stringify(result));
}

/** A worker's considered refusal, which asking again would not change. */
export function refusal({ decision, failure_code, notes }: Verdict, role: Role): Setback {
  const rejected = role === 'coder' ? 'requires_clarification' : 'safety_regression_risk';
  const code = failure_code ?? (decision === 'no_diff' ? 'delivery_blocked' : rejected);
  const what = decision === 'no_diff' ? 'changed nothing (no_diff)' : 'rejected the unit';
  const told = notes ? `${what}: ${notes}` : what;
  const reason = `The ${role} ${sentence(told)}`;
  return new Setback(code, 'give-up', reason, notes ?? '', { quoted: quotedLines(told) });
}

function sentence(text: string): string {
  return quotation(text).replace(/(?<![.!?…])$/, '.');
}
