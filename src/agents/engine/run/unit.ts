import type { DiffEntry } from '../../../git/diff.js';
import type { Git } from '../../../git/git.js';
import type { Identity } from '../../../git/record.js';
import type { Environment } from '../../../system/environment.js';
import type { Agent } from '../workers/agent.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import type { SpendRecord } from './spend.js';

export const failureCodes = [
  'safety_regression_risk',
  'proof_missing',
  'invalid_output_schema',
  'scope_overlap_conflict',
  'timeout_retry_exhausted',
  'delivery_blocked',
  'requires_clarification',
  'tooling_unavailable',
] as const;
export const pipelines = ['strict', 'lean'] as const;
export const deliveryModes = ['commit_first', 'patch_first'] as const;

export type FailureCode = (typeof failureCodes)[number];
export type Pipeline = (typeof pipelines)[number];
export type DeliveryMode = (typeof deliveryModes)[number];
export type Role = 'coder' | 'fixer';
export type Stage = 'setup' | Role | 'integrator' | 'proof';

export const unitDefaults = {
  /** The first try, one retry and one replacement. */
  maxAttempts: 3,
  workerSeconds: 1800,
  proofSeconds: 1800,
} as const;

export interface Unit {
  id: string;
  /** Its first line becomes the commit's subject, unless `commitMessage` is given. */
  objective: string;
  /** What it may change. Empty allows everything that is not protected. */
  scope: readonly string[];
  constraints?: readonly string[];
  invariants?: readonly string[];
  /** Shell commands, which must all pass. */
  proof: readonly string[];
  /** Patterns, as in `.gitignore`, that are outside every scope. */
  protectedPaths?: readonly string[];
  commitMessage?: string;
}

/** All that the integrator needs. */
export interface ProofRequest {
  /** A checkout, shallow or not, or a bare mirror. Closing it removes the scratch folder. */
  git: Git;
  /** A commit id. */
  base: string;
  unit: Unit;
  sandbox: Sandbox;
  /** Installs dependencies in each fresh checkout. It has the network and no key. */
  setup?: string;
  /** Lets the proof itself use the network. */
  proofNetwork?: boolean;
  /** Added to the environment of the set-up and the proof. */
  proofEnv?: Environment;
  /** For the set-up and for each proof command. */
  proofSeconds: number;
  author?: Identity;
  signal?: AbortSignal;
  onEvent?: (event: UnitEvent) => void;
}

export interface UnitRequest extends ProofRequest {
  agent: Agent;
  pipeline: Pipeline;
  maxAttempts: number;
  workerSeconds: number;
  /** Asked before each worker starts. */
  maySpend?: () => boolean;
}

export interface ProofRun {
  command: string;
  /** Its end, with secrets masked. */
  output: string;
}

export interface Failure {
  code: FailureCode;
  /** One sentence. */
  reason: string;
  /** The output or the paths that show it, with secrets masked. */
  evidence: string;
  /** How many of the first lines of the evidence the reason already gives. */
  quoted?: number;
  /** Set when a proof command is what failed. */
  command?: string;
}

export interface Proven {
  /** A child of `base`. The repository has it, but no ref points to it yet. */
  commit: string;
  base: string;
  files: DiffEntry[];
  proofs: ProofRun[];
}

export type UnitOutcome = { attempts: number } & (
  | ({ status: 'accepted'; notes?: string } & Proven)
  | ({ status: 'failed' } & Failure)
  | { status: 'stopped'; cause: 'aborted' | 'allowance' }
);

export type UnitEvent = { unit: string } & (
  | { type: 'stage'; stage: Stage }
  | { type: 'spend'; spend: SpendRecord }
  | { type: 'timeout'; stage: Stage }
  | { type: 'retry'; attempt: number; replaced: boolean; failure: Failure }
);
