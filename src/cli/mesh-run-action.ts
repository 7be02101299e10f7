import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { escapeLine } from '../render/escape.js';
import { InputError } from '../errors.js';
import { withGit, type Git } from '../git/git.js';
import { configuredIdentity } from '../git/record.js';
import { resolveCommit } from '../git/refs.js';
import { requestedVariables } from '../agents/engine/workers/agent.js';
import { Records } from '../agents/engine/run/records.js';
import { forecastPlan } from '../agents/engine/run/forecast.js';
import type { Limits } from '../agents/engine/run/pacing.js';
import { runPlan, type PlanRequest } from '../agents/engine/run/run-plan.js';
import { parseAllowance } from '../agents/engine/run/spend.js';
import { summarize } from '../agents/engine/run/summary.js';
import type { DeliveryMode, Pipeline } from '../agents/engine/run/unit.js';
import { defaultPlanPath, PlanFile } from '../agents/plan/plan-file.js';
import { openAgent, type AgentOptions } from './agent-options.js';
import { RunView, summaryText } from './mesh-run-view.js';
import type { Terminal } from './terminal.js';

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
    if (options.dryRun) await showForecast(git, plan, options, terminal);
    else await run(await requestOf(git, plan, options, terminal), options, terminal);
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
  const { maxThreads, remainingFiveHour, remainingWeekly } = options;
  const [fiveHour, weekly] = [options.fiveHourAllowance, options.weeklyAllowance].map((typed) =>
    typed === undefined ? undefined : parseAllowance(typed),
  );
  return { maxThreads, remainingFiveHour, remainingWeekly, allowances: { fiveHour, weekly } };
}

async function requestOf(
  git: Git,
  plan: PlanFile,
  options: RunOptions,
  terminal: Terminal,
): Promise<PlanRequest> {
  const limits = limitsOf(options);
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
  const records = new Records(git);
  return {
    ...options,
    ...{ git, plan, base, author, agent, sandbox, records, limits },
    workerSeconds: options.maxRuntimeSeconds,
    proofEnv: requestedVariables(terminal.env, options.proofEnv),
    defaultProof: options.proof,
    protectedPaths: options.protect,
    patchFolder: resolve(terminal.cwd, options.patchDir ?? join(records.folder, 'patches')),
  };
}

async function run(request: PlanRequest, options: RunOptions, terminal: Terminal): Promise<void> {
  const json = options.format === 'json';
  const view = new RunView(terminal, json);
  const controller = new AbortController();
  function interrupt(): void {
    controller.abort();
  }
  for (const name of interruptions) process.on(name, interrupt);
  const { onEvent, onReport } = view;
  const result = await runPlan({
    ...request,
    onEvent,
    onReport,
    signal: controller.signal,
  }).finally(() => {
    for (const name of interruptions) process.off(name, interrupt);
    view.close();
  });

  const summary = summarize(result, request.base);
  if (json) terminal.printJson(summary);
  else terminal.print(summaryText(summary));
  const failed = summary.units.some(({ status }) => status === 'failed');
  if (controller.signal.aborted) terminal.exitCode = interruptedExitCode;
  else if (failed || summary.allowance_used_up) terminal.exitCode = 1;
}

async function showForecast(
  git: Git,
  plan: PlanFile,
  options: RunOptions,
  terminal: Terminal,
): Promise<void> {
  const { items } = await plan.read();
  const waves = forecastPlan(items, new Records(git), limitsOf(options), options.pipeline);
  if (options.format === 'json')
    return terminal.printJson({ command: 'run', dry_run: true, waves });
  const lines = waves.map((ids, index) => `Wave ${index + 1}: ${escapeLine(ids.join(', '))}`);
  terminal.print(
    lines.join('\n') || 'Nothing would start: no item is ready, or the allowance is used up.',
  );
}
