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
  const workshop = await Workshop.of(request.git);
  const sandbox = workshop.confine(request.sandbox);
  const integrator = new Integrator(workshop, { ...request, sandbox });
  try {
    integrator.requireProof();
    const moved = earlier.base !== request.base;
    const tree = moved
      ? await carryOver(workshop, earlier, request.base)
      : await treeOf(request.git, earlier.commit);
    const candidate = await integrator.inspect(tree);
    const proven = await integrator.prove(candidate, moved ? undefined : earlier.commit);
    return { status: 'accepted', ...proven, attempts: 1 };
  } catch (error) {
    return outcomeOf(error, 1, request.signal);
  }
}

async function carryOver(
  workshop: Workshop,
  earlier: Pick<Proven, 'base' | 'commit'>,
  onto: string,
): Promise<string> {
  const { git } = workshop.quarantine;
  const patch = await patchBetween(git, earlier.base, earlier.commit);
  const index = join(workshop.newFolder(), 'index');
  const applied = await applyPatch(git, { patch, onto, index, mode: '3way' });
  if ('tree' in applied) return applied.tree;
  const reason = `The change conflicts with the new base, ${onto.slice(0, 7)}.`;
  throw new Setback('scope_overlap_conflict', 'give-up', reason, applied.conflict);
}
