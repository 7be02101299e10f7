import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { WorkTree } from '../../../git/work-tree.js';
import { describeEnding, type ProcessOutcome } from '../../../system/run-process.js';
import { lendTools } from '../sandbox/lent-tools.js';
import { runConfined } from '../sandbox/sandbox.js';
import { excerpt, quotation, Setback } from './setback.js';
import type { ProofRequest, ProofRun } from './unit.js';
import type { Workshop } from './workshop.js';

export type Checkout = Awaited<ReturnType<typeof checkOut>>;

/** A fresh copy of one commit, with the home folder that its set-up and its proof share. */
export async function checkOut(workshop: Workshop, request: ProofRequest, commit: string) {
  const { git, sandbox, unit, setup, signal, onEvent, proofNetwork = false } = request;
  const folder = workshop.newFolder();
  // Package managers keep what they download here.
  const home = join(folder, 'home');
  mkdirSync(home);
  const tree = await WorkTree.checkOut(workshop.quarantine, folder, commit);
  const borrower = { tree: tree.path, shelf: join(folder, 'lent') };
  const sandboxes = await lendTools(git, sandbox, borrower, workshop.spareOf);

  async function run(stage: 'setup' | 'proof', command: string): Promise<ProcessOutcome> {
    onEvent?.({ type: 'stage', unit: unit.id, stage });
    const outcome = await runConfined(sandboxes.proof, {
      command,
      cwd: tree.path,
      home,
      writable: [tree.path],
      ownsFolder: true,
      // Without CI, many test runners wait for changes instead of ending.
      env: { CI: 'true', ...request.proofEnv, SOUNDING_UNIT_ID: unit.id },
      timeoutMs: request.proofSeconds * 1000,
      network: stage === 'setup' || proofNetwork,
      signal,
    });
    signal?.throwIfAborted();
    if (outcome.ending === 'timed-out') onEvent?.({ type: 'timeout', unit: unit.id, stage });
    return outcome;
  }

  /** `next` is what may follow a failure: nothing, unless the unit's own change could be the cause. */
  async function setUp(next: Setback['next']): Promise<void> {
    if (!setup) return;
    const outcome = await run('setup', setup);
    if (outcome.ok) return;
    const reason = `The set-up command \`${quotation(setup, 120)}\` ${describeEnding(outcome)}.`;
    throw new Setback('tooling_unavailable', next, reason, outcome.output);
  }

  async function prove(command: string): Promise<ProofRun> {
    const outcome = await run('proof', command);
    if (outcome.ok) return { command, output: excerpt(outcome.output) };
    const reason = `The proof \`${quotation(command, 120)}\` ${describeEnding(outcome)}.`;
    const failed = outcome.code === 127 ? 'tooling_unavailable' : 'safety_regression_risk';
    const code = outcome.ending === 'timed-out' ? 'timeout_retry_exhausted' : failed;
    throw new Setback(code, 'same-tree', reason, outcome.output, { command });
  }

  return { tree, home, sandboxes, setUp, prove, discard: () => workshop.discard(folder) };
}
