import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { escapeLine } from '../../render/escape.js';
import { InputError } from '../../errors.js';
import { withGit } from '../../git/git.js';
import { configuredIdentity } from '../../git/record.js';
import { resolveCommit } from '../../git/refs.js';
import { requestedVariables } from '../../agents/engine/workers/agent.js';
import { Records } from '../../agents/engine/run/records.js';
import { Pacing, type Limits } from '../../agents/engine/run/pacing.js';
import { forecastPlan, runPlan, type PlanRequest } from '../../agents/engine/run/run-plan.js';
import { parseAllowance } from '../../agents/engine/run/spend.js';
import { summarize } from '../../agents/engine/run/summary.js';
import type { DeliveryMode, Pipeline } from '../../agents/engine/run/unit.js';
import { defaultPlanPath, PlanFile } from '../../agents/plan/plan-file.js';
import { openAgent, type AgentOptions } from '../agent-options.js';
import { RunView, summaryText } from './run-view.js';
import type { Terminal } from '../terminal.js';

export interface RunOptions extends AgentOptions, Omit<Limits, 'allowances'> {
  file?: string;
  base: string;
  pipeline: Pipeline;
  maxAttempts: number;
  maxRuntimeSeconds: number;
  proofSeconds: number;
  leaseSeconds: number;
  setup?: string;
  proof?: string;
  proofNetwork?: boolean;
  proofEnv?: string[];
  protect?: string[];
  delivery: DeliveryMode;
  patchDir?: string;
  fiveHourAllowance?: string;
  weeklyAllowance?: string;
  dryRun?: boolean;
  format: 'text' | 'json';
}

const interruptions = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const interruptedExitCode = 130;

export async function meshRun(
  options: RunOptions,
  repo: string,
  terminal: Terminal,
): Promise<void> {
  const plan = openPlan(options.file, repo, terminal);
  await withGit(repo, async (git) => {
    const records = new Records(git);
    const pacing = new Pacing(records.spend, limitsOf(options), options.pipeline);
    if (options.dryRun)
      showForecast(forecastPlan((await plan.read()).items, pacing), options, terminal);
    else await run({ git, plan, records, pacing }, options, terminal);
  });
}

function openPlan(file: string | undefined, repo: string, { env }: Terminal): PlanFile {
  const path = resolve(repo, file ?? defaultPlanPath);
  if (!existsSync(path)) {
    throw new InputError(
      `There is no plan at ${path}. Pass --file, or start one with \`sounding st add\`.`,
    );
  }
  // An item that somebody started by hand locks its own scope, and stops nothing else.
  return new PlanFile(path, { actor: env.ST_ACTOR || 'sounding', allowMultipleInProgress: true });
}

function limitsOf(options: RunOptions): Limits {
  const [fiveHour, weekly] = [options.fiveHourAllowance, options.weeklyAllowance].map((typed) =>
    typed === undefined ? undefined : parseAllowance(typed),
  );
  return { ...options, allowances: { fiveHour, weekly } };
}

async function run(
  place: Pick<PlanRequest, 'git' | 'plan' | 'records' | 'pacing'>,
  options: RunOptions,
  terminal: Terminal,
): Promise<void> {
  const { git, records } = place;
  const [base, author, { agent, sandbox }] = await Promise.all([
    resolveCommit(git, options.base),
    configuredIdentity(git),
    // The plan is not hidden: it is replaced on every write, and a mount over such a file can fail.
    openAgent(options, terminal),
  ]);
  if (!base) {
    throw new InputError(
      `"${options.base}" is not a commit. Commit first, or pass --base with one.`,
    );
  }
  const proofEnv = requestedVariables(terminal.env, options.proofEnv);

  const json = options.format === 'json';
  const view = new RunView(terminal, json);
  const controller = new AbortController();
  function interrupt(): void {
    controller.abort();
  }
  for (const name of interruptions) process.on(name, interrupt);
  const result = await runPlan({
    ...options,
    ...place,
    ...{ base, author, agent, sandbox, proofEnv },
    workerSeconds: options.maxRuntimeSeconds,
    defaultProof: options.proof,
    protectedPaths: options.protect,
    patchFolder: resolve(terminal.cwd, options.patchDir ?? join(records.folder, 'patches')),
    onEvent: view.onEvent,
    onReport: view.onReport,
    signal: controller.signal,
  }).finally(() => {
    for (const name of interruptions) process.off(name, interrupt);
    view.close();
  });

  const summary = summarize(result, base);
  if (json) terminal.printJson(summary);
  else terminal.print(summaryText(summary));
  const failed = summary.units.some(({ status }) => status === 'failed');
  if (controller.signal.aborted) terminal.exitCode = interruptedExitCode;
  else if (failed || summary.allowance_used_up) terminal.exitCode = 1;
}

function showForecast(waves: string[][], options: RunOptions, terminal: Terminal): void {
  if (options.format === 'json')
    return terminal.printJson({ command: 'run', dry_run: true, waves });
  const lines = waves.map((ids, index) => `Wave ${index + 1}: ${escapeLine(ids.join(', '))}`);
  terminal.print(
    lines.join('\n') || 'Nothing would start: no item is ready, or the allowance is used up.',
  );
}
