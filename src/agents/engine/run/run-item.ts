import { createRef } from '../../../git/record.js';
import { recordedParents } from '../../../git/refs.js';
import type { Item } from '../../plan/item.js';
import { namedPrograms } from '../workers/shell-line.js';
import { withVisibility } from '../sandbox/sandbox.js';
import { branchOf, deliverPatch, refOf } from './delivery.js';
import { unitTrailer } from './integrator.js';
import type { UnitReport } from './leases.js';
import { reprove } from './reprove.js';
import { runUnit } from './run-unit.js';
import { outcomeOf, Setback } from './setback.js';
import { startingPoint } from './starting-point.js';
import { deliveryModes } from './unit.js';
import type { DeliveryMode, Unit, UnitOutcome, UnitRequest } from './unit.js';
import { Workshop } from './workshop.js';

export interface ItemSettings extends Omit<UnitRequest, 'unit' | 'maySpend'> {
  /** For items with no `delivery_mode` of their own. */
  delivery: DeliveryMode;
  patchFolder: string;
  /** For items with no `validation`. */
  defaultProof?: string;
  protectedPaths?: readonly string[];
}

export interface ItemRun extends ItemSettings, Pick<UnitRequest, 'maySpend'> {
  item: Item;
  items: readonly Item[];
  /** The commit of the item's branch, if that exists already. */
  tip?: string;
  /** Aborts `signal` if the claim has been lost. */
  confirmClaim: () => Promise<void>;
}

function texts(value: unknown): string[] {
  return [value]
    .flat()
    .filter((text): text is string => typeof text === 'string' && /\S/.test(text));
}

function unitOf({ item, defaultProof, protectedPaths }: ItemRun): Unit {
  const places = item.location?.length ? `Start at: ${item.location.join(', ')}` : '';
  const validation = texts(item.validation);
  return {
    id: item.id,
    objective: texts([item.step, item.notes, places]).join('\n\n'),
    scope: texts(item.scope),
    constraints: texts(item.constraints),
    invariants: texts(item.invariants),
    proof: validation.length > 0 ? validation : texts(defaultProof),
    protectedPaths,
  };
}

/** Runs one item of a plan and, if it is accepted, leaves it on its branch or in its patch. */
export async function runItem(run: ItemRun): Promise<Omit<UnitReport, 'id' | 'wave'>> {
  const { git, item, signal } = run;
  const mode = deliveryModes.find((known) => known === item.delivery_mode) ?? run.delivery;
  const tip = mode === 'commit_first' ? run.tip : undefined;
  const unit = unitOf(run);
  // The plan's author is the user, so scripts that it names by absolute path are meant to run.
  const programs = [...unit.proof, run.setup ?? '']
    .flatMap((line) => namedPrograms(line, '/', run.sandbox.host))
    .flatMap(({ path, relative }) => (relative ? [] : path));
  const request = { ...run, unit, sandbox: withVisibility(run.sandbox, { programs }) };

  let attempts = 0;
  try {
    const outcome = tip
      ? await adopt(request, tip)
      : await runUnit({ ...request, base: await startingPoint(run, item, run.items) });
    if (outcome.status !== 'accepted') return { outcome };
    attempts = outcome.attempts;
    await run.confirmClaim();
    signal?.throwIfAborted();
    if (mode === 'patch_first') {
      return { outcome, patch: await deliverPatch(git, item.id, outcome, run.patchFolder) };
    }
    const { quarantine } = await Workshop.of(git);
    if (!tip) await createRef(quarantine.quickSource, refOf(item.id, mode), outcome.commit);
    return { outcome, branch: branchOf(item.id) };
  } catch (error) {
    return { outcome: outcomeOf(error, attempts, signal) };
  }
}

/** A run that died between the branch and the plan left work that needs only proving again. */
async function adopt(request: ItemRun & UnitRequest, tip: string): Promise<UnitOutcome> {
  const { git, item } = request;
  // An earlier run died while it held the item.
  const resumed = item.claim?.state === 'stale';
  const [base] = await recordedParents(git, tip);
  const ours = String(await git.object(tip)).endsWith(`\n${unitTrailer(item.id)}\n`);
  if (resumed && ours && base) return reprove({ ...request, base }, { base, commit: tip });
  const reason = `The branch ${branchOf(item.id)} exists and is never overwritten. Rename or delete it first.`;
  throw new Setback('delivery_blocked', 'give-up', reason, `It is at ${tip}.`);
}
