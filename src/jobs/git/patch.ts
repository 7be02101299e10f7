import { join } from 'node:path';
import { proposeMessage, type MessageFacts } from '../../git-tools/commit/message.js';
import { readPrecedents } from '../../git-tools/commit/precedents.js';
import { InputError } from '../../errors.js';
import { senderOf } from '../../git/mail.js';
import { sizeOfEntries, unstagedSize, type Size } from '../../git/staging.js';
import { ensureFree, numberedPaths, type PatchFile } from '../../git-tools/patch/destination.js';
import { detectCheck } from '../../git-tools/patch/detect-check.js';
import { exportPatch, type Patch } from '../../git-tools/patch/export.js';
import { findPatchSecrets, type PatchSecret } from '../../git-tools/patch/secrets.js';
import { cutSeries, type Step } from '../../git-tools/patch/series.js';
import { withWorkbench, type Run } from '../../git-tools/patch/workbench.js';
import type { ReportOptions } from '../../report/assemble.js';
import { createRedactor } from '../../secrets/secrets.js';
import { describeEnding, type ProcessOutcome } from '../../system/run-process.js';
import { analyze } from '../analyze/analyze.js';
import type { OpenChange } from '../change/open-change.js';
import { ensureStaged } from './commit.js';

export interface PatchRequest
  extends Omit<Run, 'command'>, Pick<ReportOptions, 'cache' | 'progress'> {
  check?: string;
  /** A file; with `split`, a folder. */
  output?: string;
  split?: boolean;
  /** Mails for `git am`. */
  formatPatch?: boolean;
  allowSecrets?: boolean;
}

export interface ReadyPatch extends PatchFile {
  id: string;
  subject: string;
  files: string[];
  /** The tree that it gives. */
  tree: string;
}

export interface PatchPlan {
  /** `null` before the first commit. */
  base: string | null;
  staged: Size;
  unstaged: Size;
  secrets: PatchSecret[];
  /** `passed` is absent when a secret stopped the export first. */
  check: { command: string; source: string; passed?: boolean; ending?: string; output?: string };
  /** How many concepts failed the check alone, and were joined to the next. */
  joined: number;
  /** Empty when a secret or the check stands in the way. */
  patches: ReadyPatch[];
}

const outputLines = 40;

/** Checks the staged change and makes its patches. It writes nothing. */
export async function planPatches(opened: OpenChange, request: PatchRequest): Promise<PatchPlan> {
  const { git, change } = opened;
  await ensureStaged(opened);
  if (request.output && !request.split) await ensureFree(request.output);
  const whole = await exportPatch(git, change.base.id, change.head.id);
  const plan: PatchPlan = {
    base: change.baseCommit ?? null,
    staged: sizeOfEntries(change.files),
    unstaged: await unstagedSize(git),
    secrets: await findPatchSecrets(git, change, whole.bytes),
    check: await chooseCheck(opened, request.check),
    joined: 0,
    patches: [],
  };
  if (plan.secrets.length > 0 && !request.allowSecrets) return plan;

  async function check(tree: string): Promise<ProcessOutcome> {
    const { command } = plan.check;
    request.progress?.(`Running ${command}`);
    const { env, timeoutMs, signal } = request;
    // A new copy each time: what one run builds must not help the next.
    const outcome = await withWorkbench(git, { env, signal }, async (bench) => {
      await bench.show(change.baseCommit, tree);
      return bench.run(command, { timeoutMs });
    });
    signal?.throwIfAborted();
    return outcome;
  }

  const outcome = await check(change.head.id);
  plan.check.passed = outcome.ok;
  if (!outcome.ok) {
    const lines = (await createRedactor(change))(outcome.output).trimEnd().split('\n');
    plan.check.output = lines.slice(-outputLines).join('\n');
    plan.check.ending = describeEnding(outcome);
    return plan;
  }

  const report = await analyze(opened, request);
  const steps = await cutSeries(git, change, request.split ? report.concepts : [], async (tree) => {
    const { ok } = await check(tree);
    plan.joined += Number(!ok);
    return ok;
  });
  plan.patches = await exportSteps(opened, request, { steps, facts: report, whole });
  return plan;
}

async function chooseCheck(
  { change, settings }: OpenChange,
  given?: string,
): Promise<PatchPlan['check']> {
  if (given?.trim() === '')
    throw new InputError('--check is empty. Give a command, or leave it out.');
  if (given) return { command: given, source: '--check' };
  if (settings.git.patchCheck)
    return { command: settings.git.patchCheck, source: 'git.patchCheck' };
  const detected = await detectCheck(change.head);
  if (detected) return { command: detected.command, source: detected.source };
  throw new InputError(
    'No test, lint or check command was found in this repository. Name one with --check CMD.',
  );
}

function factsWithin(facts: MessageFacts, { files }: Step): MessageFacts {
  const paths = new Set(files.flatMap(({ path, oldPath }) => [path, oldPath]));
  function isWithin({ path }: { path: string }): boolean {
    return paths.has(path);
  }
  return {
    concepts: facts.concepts.filter((concept) => concept.files.some((path) => paths.has(path))),
    contracts: facts.contracts.filter(isWithin),
    symbols: facts.symbols.filter(isWithin),
    signals: facts.signals.filter(isWithin),
    tests: facts.tests.filter(isWithin),
  };
}

async function exportSteps(
  { git, change, settings }: OpenChange,
  { formatPatch, output, split }: PatchRequest,
  { steps, facts, whole }: { steps: Step[]; facts: MessageFacts; whole: Patch },
): Promise<ReadyPatch[]> {
  const sender = formatPatch ? await senderOf(git, change.baseCommit) : undefined;
  const precedents = formatPatch ? await readPrecedents(git, change.baseCommit) : [];
  const patches = [];
  for (const [index, step] of steps.entries()) {
    const { files, base, head } = step;
    const { subject, message } = proposeMessage({
      files,
      facts: factsWithin(facts, step),
      precedents,
      settings: settings.git,
    });
    const label = steps.length > 1 ? `PATCH ${index + 1}/${steps.length}` : 'PATCH';
    const isWhole = steps.length === 1 && !sender;
    const patch = isWhole
      ? whole
      : await exportPatch(git, base, head, sender && { message, sender, label });
    patches.push({ ...patch, subject, files: files.map(({ path }) => path), tree: head });
  }
  const folder = output ?? join(git.root, settings.git.patchFolder);
  const paths = output && !split ? [output] : await numberedPaths(folder, patches);
  return patches.map((patch, index) => ({ ...patch, path: paths[index] ?? '' }));
}
