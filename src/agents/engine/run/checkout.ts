import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { WorkTree } from '../../../git/work-tree.js';
import { describeEnding, type ProcessOutcome } from '../../../system/run-process.js';
import { lendTools } from '../sandbox/lent-tools.js';
import { runConfined, type Sandbox } from '../sandbox/sandbox.js';
import { excerpt, quotation, Setback } from './setback.js';
import type { ProofRequest, ProofRun } from './unit.js';
import type { Workshop } from './workshop.js';

/** A fresh copy of one commit, with the home folder that its set-up and its proof share. */
export class Checkout {
  private constructor(
    private readonly workshop: Workshop,
    private readonly request: ProofRequest,
    private readonly folder: string,
    readonly tree: WorkTree,
    /** Package managers keep what they download here. */
    readonly home: string,
    readonly sandboxes: Record<'worker' | 'proof', Sandbox>,
  ) {}

  static async create(
    workshop: Workshop,
    request: ProofRequest,
    commit: string,
  ): Promise<Checkout> {
    const folder = workshop.newFolder();
    const home = join(folder, 'home');
    mkdirSync(home);
    const tree = await WorkTree.checkOut(workshop.quarantine, folder, commit);
    const borrower = { tree: tree.path, shelf: join(folder, 'lent') };
    const sandboxes = await lendTools(request.git, request.sandbox, borrower, workshop.spareOf);
    return new Checkout(workshop, request, folder, tree, home, sandboxes);
  }

  /** `next` is what may follow a failure: nothing, unless the unit's own change could be the cause. */
  async setUp(next: Setback['next']): Promise<void> {
    const { setup } = this.request;
    if (!setup) return;
    const outcome = await this.#run('setup', setup, true);
    if (outcome.ok) return;
    const reason = `The set-up command \`${quotation(setup, 120)}\` ${describeEnding(outcome)}.`;
    throw new Setback('tooling_unavailable', next, reason, outcome.output);
  }

  async prove(command: string): Promise<ProofRun> {
    const outcome = await this.#run('proof', command, this.request.proofNetwork ?? false);
    if (outcome.ok) return { command, output: excerpt(outcome.output) };
    const reason = `The proof \`${quotation(command, 120)}\` ${describeEnding(outcome)}.`;
    const failed = outcome.code === 127 ? 'tooling_unavailable' : 'safety_regression_risk';
    const code = outcome.ending === 'timed-out' ? 'timeout_retry_exhausted' : failed;
    throw new Setback(code, 'same-tree', reason, outcome.output, { command });
  }

  discard(): void {
    this.workshop.discard(this.folder);
  }

  async #run(stage: 'setup' | 'proof', command: string, network: boolean): Promise<ProcessOutcome> {
    const { unit, signal, onEvent, proofEnv, proofSeconds } = this.request;
    onEvent?.({ type: 'stage', unit: unit.id, stage });
    const outcome = await runConfined(this.sandboxes.proof, {
      command,
      cwd: this.tree.path,
      home: this.home,
      writable: [this.tree.path],
      ownsFolder: true,
      // Without CI, many test runners wait for changes instead of ending.
      env: { CI: 'true', ...proofEnv, SOUNDING_UNIT_ID: unit.id },
      timeoutMs: proofSeconds * 1000,
      network,
      signal,
    });
    signal?.throwIfAborted();
    if (outcome.ending === 'timed-out') onEvent?.({ type: 'timeout', unit: unit.id, stage });
    return outcome;
  }
}
