import { join } from 'node:path';
import { applyPatch, patchBetween, treeOf } from '../../../git/patches.js';
import { Integrator } from './integrator.js';
import { outcomeOf, Setback } from './setback.js';
import type { ProofRequest, Proven, UnitOutcome } from './unit.js';
import { Workshop } from './workshop.js';

/**
 * Applies an earlier result on `request.base` and takes it through every gate again, with no agent.
 * A change that no longer applies fails with `scope_overlap_conflict`.
 */
export async function reprove(
  request: ProofRequest,
  earlier: Pick<Proven, 'base' | 'commit'>,
): Promise<UnitOutcome> {
  const { git, base, signal } = request;
  const workshop = await Workshop.of(git);
  const sandbox = workshop.confine(request.sandbox);
  const integrator = new Integrator(workshop, { ...request, sandbox });

  async function carryOver(): Promise<string> {
    const { quarantine } = workshop;
    const patch = await patchBetween(quarantine.git, earlier.base, earlier.commit);
    const index = join(workshop.newFolder(), 'index');
    const applied = await applyPatch(quarantine.git, { patch, onto: base, index, mode: '3way' });
    if ('tree' in applied) return applied.tree;
    const reason = `The change conflicts with the new base, ${base.slice(0, 7)}.`;
    throw new Setback('scope_overlap_conflict', 'give-up', reason, applied.conflict);
  }

  try {
    integrator.requireProof();
    const existing = earlier.base === base ? earlier.commit : undefined;
    const tree = existing ? await treeOf(git, existing) : await carryOver();
    const proven = await integrator.prove(await integrator.inspect(tree), existing);
    return { status: 'accepted', ...proven, attempts: 1 };
  } catch (error) {
    return outcomeOf(error, 1, signal);
  }
}
