import { escapeLine } from '../../../render/escape.js';
import type { DiffEntry } from '../../../git/diff.js';
import { recordCommit, type Identity } from '../../../git/record.js';
import { redact } from '../../../secrets/secrets.js';
import { truncate } from '../../../text/phrases.js';
import { checkOut } from './checkout.js';
import { checkScope, checkSecrets } from './gates.js';
import { Setback } from './setback.js';
import type { ProofRequest, ProofRun, Proven, Unit } from './unit.js';
import type { Workshop } from './workshop.js';

export const defaultAuthor: Identity = { name: 'Sounding', email: 'mesh@sounding.invalid' };

export interface Candidate {
  tree: string;
  entries: DiffEntry[];
}

/** The last line of every commit that the integrator writes, unless the unit brings its own message. */
export function unitTrailer(id: string): string {
  return `Sounding-Unit: ${escapeLine(id)}`;
}

function commitMessage({ id, objective, proof }: Unit): string {
  const subject = truncate(escapeLine(objective.trim().split('\n', 1)[0] ?? ''), 72);
  const trailers = [...proof.map((command) => `Proof: ${escapeLine(command)}`), unitTrailer(id)];
  return redact(`${subject}\n\n${trailers.join('\n')}\n`);
}

/** Decides from the files alone whether a change is delivered. Each refusal is a `Setback`. */
export class Integrator {
  constructor(
    private readonly workshop: Workshop,
    private readonly request: ProofRequest,
    private readonly secrets: readonly string[] = [],
  ) {}

  requireProof(): void {
    if (this.request.unit.proof.some((command) => command.trim() !== '')) return;
    const reason = 'The unit has no proof command, so no change to it could be verified.';
    throw new Setback('proof_missing', 'give-up', reason);
  }

  /** The gates that run nothing: the diff is not empty, holds no secret and stays in scope. */
  async inspect(tree: string): Promise<Candidate> {
    const { base, unit, onEvent } = this.request;
    const { quarantine } = this.workshop;
    onEvent?.({ type: 'stage', unit: unit.id, stage: 'integrator' });
    const entries = await quarantine.changes(base, tree);
    if (entries.length === 0) {
      const reason = 'The diff is empty: no file that git tracks or would add has changed.';
      throw new Setback('delivery_blocked', 'same-tree', reason);
    }
    const diff = { git: quarantine.git, entries, base: await this.workshop.snapshot(base) };
    await checkSecrets(diff, this.secrets);
    await checkScope(diff, unit);
    return { tree, entries };
  }

  /** Only a commit that passes is copied into the repository. `existing` already holds the tree. */
  async prove({ tree, entries }: Candidate, existing?: string): Promise<Proven> {
    const { base, unit, author = defaultAuthor } = this.request;
    const { quarantine } = this.workshop;
    const message = unit.commitMessage ?? commitMessage(unit);
    const commit =
      existing ??
      (await recordCommit(quarantine.quickGit, { tree, parents: [base], message, author }));

    const checkout = await checkOut(this.workshop, this.request, commit);
    const proofs: ProofRun[] = [];
    try {
      await checkout.setUp('same-tree');
      for (const command of unit.proof) proofs.push(await checkout.prove(command));
    } finally {
      checkout.discard();
    }
    if (!existing) await quarantine.admit(commit, base);
    return { commit, base, files: entries, proofs };
  }
}
