import { sum } from '../../../collections.js';
import { agentSecrets } from '../workers/agent.js';
import { runWorker } from '../workers/worker.js';
import { checkOut, type Checkout } from './checkout.js';
import { Integrator, type Candidate } from './integrator.js';
import { promptFor, type Briefing } from './prompt.js';
import { AllowanceUsedUp, excerpt, outcomeOf, Setback } from './setback.js';
import type { Spend } from './spend.js';
import type { Proven, UnitOutcome, UnitRequest } from './unit.js';
import { refusal, verdictOf, type Verdict } from './verdict.js';
import { Workshop } from './workshop.js';

/** The largest change that the lean pipeline proves without a fixer. */
const trivial = { files: 3, lines: 40 };

type Accepted = Proven & { notes?: string };
type Feedback = Pick<Briefing, 'failure' | 'continued'>;

/** Takes one unit through coder, fixer and integrator. It moves no ref and touches no checkout. */
export async function runUnit(request: UnitRequest): Promise<UnitOutcome> {
  const workshop = await Workshop.of(request.git);
  const run = new UnitRun(workshop, { ...request, sandbox: workshop.confine(request.sandbox) });
  try {
    return { status: 'accepted', ...(await run.untilAccepted()), attempts: run.attempts };
  } catch (error) {
    return outcomeOf(error, run.attempts, request.signal);
  } finally {
    run.discardTree();
  }
}

function isTrivial({ entries }: Candidate): boolean {
  const lines = sum(
    entries.map(({ added, deleted, binary }) => (binary ? Infinity : added + deleted)),
  );
  return entries.length <= trivial.files && lines <= trivial.lines;
}

class UnitRun {
  attempts = 0;
  readonly #integrator: Integrator;
  #checkout: Checkout | undefined;

  constructor(
    private readonly workshop: Workshop,
    private readonly request: UnitRequest,
  ) {
    this.#integrator = new Integrator(workshop, request, agentSecrets(request.agent));
  }

  async untilAccepted(): Promise<Accepted> {
    const { unit, signal, onEvent, maySpend, maxAttempts } = this.request;
    this.#integrator.requireProof();
    let feedback: Feedback = {};
    for (;;) {
      this.attempts += 1;
      try {
        return await this.#attempt(feedback);
      } catch (error) {
        signal?.throwIfAborted();
        if (!(error instanceof Setback) || error.next === 'give-up') throw error;
        if (this.attempts >= maxAttempts || maySpend?.() === false) throw error;
        const { failure } = error;
        const replaced = error.next === 'fresh-tree';
        if (replaced) this.discardTree();
        feedback = { failure, continued: !replaced };
        onEvent?.({ type: 'retry', unit: unit.id, attempt: this.attempts + 1, replaced, failure });
      }
    }
  }

  discardTree(): void {
    this.#checkout?.discard();
    this.#checkout = undefined;
  }

  async #attempt(feedback: Feedback): Promise<Accepted> {
    const checkout = this.#checkout ?? (await this.#freshTree());
    const { tree } = checkout;
    const coder = await this.#work(checkout, { role: 'coder', ...feedback });
    if (coder.decision === 'no_diff') throw refusal(coder, 'coder');
    const blocked = coder.decision === 'reject' ? await tree.capture() : undefined;
    const notes = excerpt(coder.notes ?? '') || undefined;

    if (this.request.pipeline === 'lean' && !blocked && coder.proof_status !== 'fail') {
      const candidate = await this.#integrator.inspect(await tree.capture());
      try {
        if (isTrivial(candidate)) return { ...(await this.#integrator.prove(candidate)), notes };
      } catch (error) {
        if (!(error instanceof Setback)) throw error;
        feedback = { failure: error.failure, continued: true };
      }
    }

    const fixer = await this.#work(checkout, { role: 'fixer', coder, ...feedback });
    const final = await tree.capture();
    // A blocker is lifted by more work, not by a second opinion.
    if (final === blocked) throw refusal(coder, 'coder');
    if (fixer.decision === 'reject') throw refusal(fixer, 'fixer');
    const proven = await this.#integrator.prove(await this.#integrator.inspect(final));
    return { ...proven, notes: blocked ? excerpt(fixer.notes ?? '') : notes };
  }

  async #freshTree(): Promise<Checkout> {
    const { base, setup } = this.request;
    const checkout = (this.#checkout = await checkOut(this.workshop, this.request, base));
    const { files } = await this.workshop.snapshot(base);
    const submodules = [...files].filter(([, { type }]) => type === 'submodule');
    await checkout.tree.leaveAlone(submodules.map(([path]) => path));
    if (setup) {
      await checkout.setUp('give-up');
      await checkout.tree.settle();
    }
    return checkout;
  }

  async #work(checkout: Checkout, briefing: Omit<Briefing, 'unit'>): Promise<Verdict> {
    const { agent, unit, signal, onEvent, maySpend, workerSeconds } = this.request;
    const { role } = briefing;
    signal?.throwIfAborted();
    if (maySpend?.() === false) throw new AllowanceUsedUp();
    onEvent?.({ type: 'stage', unit: unit.id, stage: role });
    this.#spend({ runs: 1 });
    const run = await runWorker({
      agent,
      sandbox: checkout.sandboxes.worker,
      signal,
      prompt: promptFor({ ...briefing, unit }),
      cwd: checkout.tree.path,
      access: 'own',
      home: checkout.home,
      env: { SOUNDING_ROLE: role, SOUNDING_UNIT_ID: unit.id, SOUNDING_ATTEMPT: `${this.attempts}` },
      timeoutMs: workerSeconds * 1000,
    });
    if (run.usage.tokens || run.usage.costUsd) this.#spend(run.usage);
    signal?.throwIfAborted();
    if (run.problem?.kind === 'timed-out')
      onEvent?.({ type: 'timeout', unit: unit.id, stage: role });
    return verdictOf(run, role, unit.id);
  }

  #spend(amounts: Spend): void {
    const unit = this.request.unit.id;
    const spend = { at: new Date().toISOString(), unit, ...amounts };
    this.request.onEvent?.({ type: 'spend', unit, spend });
  }
}
