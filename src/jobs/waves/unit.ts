import { unitTrailer } from '../../agents/engine/run/integrator.js';
import { unitLedger } from '../../agents/engine/run/ledger.js';
import { reprove } from '../../agents/engine/run/reprove.js';
import { runUnit } from '../../agents/engine/run/run-unit.js';
import type { UnitEvent, UnitRequest } from '../../agents/engine/run/unit.js';
import type { Brief } from '../../agents/issues/brief.js';
import { entryFor, withTotals, type Entry, type Problem } from '../../agents/issues/state.js';
import { outOfTime, type TimeLimit } from '../../agents/issues/time-limit.js';
import { fail, giveBack, isOwnedBy } from '../../agents/issues/transitions.js';
import { isStillWanted, type Watch } from '../../agents/issues/watch.js';
import type { Crew } from './crew.js';
import { deliver, subjectOf } from './delivery.js';
import type { Scene } from './scene.js';

export interface Assignment extends Crew {
  entry: Entry;
  brief: Brief;
  base: string;
  setup?: string;
  limit?: TimeLimit;
  /** It has had all the time that a run can give. */
  isFirstWave: boolean;
}

/** On a busy branch the base never stands still; after this many proofs the last one is delivered. */
const mostReproofs = 2;

/** Takes a claimed issue to a delivery, a recorded failure, or back to the queue. */
export async function workOn(scene: Scene, watch: Watch, assignment: Assignment): Promise<void> {
  const { job, owner } = scene;
  const { entry, brief, limit, isFirstWave } = assignment;
  const { number } = entry.issue;
  const events: UnitEvent[] = [];
  const { onSpend, ...controls } = watch.enrol(entry);
  const request: UnitRequest = {
    ...requestFor(scene, assignment),
    ...controls,
    onEvent(event) {
      events.push(event);
      if (event.type === 'spend') onSpend(event.spend);
      if (event.type === 'stage') job.log?.(`#${number}: ${event.stage}`);
    },
  };

  const outcome = await runOnCurrentBase(scene, request, limit);
  let problem: Problem | undefined;
  if (outcome.status === 'failed') {
    problem = { code: outcome.code, reason: outcome.reason, evidence: outcome.evidence };
  } else if (outcome.status === 'accepted' && (await isStillWanted(job.github, entry))) {
    problem = await deliver(scene, number, outcome, brief.delivery);
  } else if (outcome.status === 'stopped' && limit?.over.aborted && isFirstWave) {
    problem = outOfTime(limit);
  }
  if (problem) job.log?.(`#${number} is blocked: ${problem.reason}`);

  watch.dismiss(entry);
  await watch.update(`Finish with ${entry.id}`, (state, now) => {
    const counted = withTotals(state, unitLedger(events, [outcome]));
    if (!isOwnedBy(entryFor(counted, number), owner)) return counted;
    return problem ? fail(counted, number, problem, now) : giveBack(counted, number, now);
  });
}

function requestFor({ remote }: Scene, assignment: Assignment): UnitRequest {
  const { entry, brief, base, settings, setup, agent, sandbox } = assignment;
  const commitMessage = `${subjectOf(entry)}\n\nFor #${entry.issue.number}.\n\n${unitTrailer(entry.id)}\n`;
  const unit = { ...brief, id: entry.id, protectedPaths: settings.protectedPaths, commitMessage };
  const { git, author } = remote;
  return { ...settings, setup, git, author, base, unit, agent, sandbox };
}

async function runOnCurrentBase({ remote }: Scene, request: UnitRequest, limit?: TimeLimit) {
  let outcome = await runUnit(request);
  for (let round = 0; round < mostReproofs && outcome.status === 'accepted'; round++) {
    const base = await remote.base();
    if (base === outcome.base) break;
    const again = await reprove({ ...request, base }, outcome);
    // What was proven on the older base is worth more than starting again.
    if (again.status === 'stopped' && limit?.over.aborted) break;
    outcome = again.status === 'accepted' ? { ...again, notes: outcome.notes } : again;
  }
  return outcome;
}
