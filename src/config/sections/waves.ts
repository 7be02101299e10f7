import * as z from 'zod';
import { globs } from '../../text/globs.js';

const command = z.string().trim().min(1);

const spend = z.strictObject({
  runs: z.int().min(0).optional().describe('Starts of a worker.'),
  tokens: z.int().min(0).optional().describe('Tokens, where the agent reports them.'),
  costUsd: z.number().min(0).optional().describe('US dollars, where the agent reports them.'),
});

export const allowanceSettings = z.strictObject({
  fiveHour: spend.optional().describe('What may be spent in any five hours.'),
  weekly: spend.optional().describe('What may be spent in any seven days.'),
});

function seconds(fallback: number) {
  return z.int().min(1).max(86_400).default(fallback);
}

export const wavesSettings = z
  .strictObject({
    agent: command
      .optional()
      .describe("A preset such as `claude`; in the App, the name of one of the operator's agents."),
    maxThreads: z.int().min(1).max(64).default(4).describe('The most issues worked on at once.'),
    allowance: allowanceSettings
      .prefault({})
      .describe('Limits on spend. Fewer issues run at once as they near, and none beyond them.'),
    pipeline: z
      .enum(['strict', 'lean'])
      .default('strict')
      .describe('`lean` calls the fixer only after a blocker, a failed proof or a large diff.'),
    delivery: z
      .enum(['commit_first', 'patch_first'])
      .default('commit_first')
      .describe('A pull request, or a patch on the issue. An issue can choose otherwise.'),
    proof: command
      .optional()
      .describe("The proof of an issue that gives none. By default, the repository's tests."),
    allowedProofs: z
      .array(command)
      .default([])
      .describe("Proofs that anybody's issue may name. A final ` *` allows paths and test names."),
    setup: z
      .string()
      .optional()
      .describe('Installs dependencies in a clean checkout. Detected unless set; `""` for none.'),
    proofNetwork: z.boolean().default(false).describe('Let proofs use the network.'),
    protectedPaths: globs
      .default([
        '.github/workflows',
        '.github/actions',
        '.github/sounding.yml',
        '.github/sounding.yaml',
        '.github/sounding',
        'CODEOWNERS',
      ])
      .describe('Paths that are outside every scope. Setting this replaces the list.'),
    maxAttempts: z.int().min(1).max(10).default(3).describe('Tries before an issue is blocked.'),
    workerSeconds: seconds(1800).describe('The time limit of one worker.'),
    proofSeconds: seconds(1800).describe('The time limit of the set-up and of each proof command.'),
    leaseSeconds: seconds(900).describe("How long a dead runner's issues wait to be taken over."),
    dashboard: z.boolean().default(true).describe('Keep one issue that shows the whole plan.'),
  })
  .prefault({})
  .describe('How labelled issues become pull requests.');

export type WavesSettings = z.infer<typeof wavesSettings>;
