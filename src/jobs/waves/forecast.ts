import type { WavesSettings } from '../../config/sections/waves.js';
import { causeOf } from '../../errors.js';
import type { Git } from '../../git/git.js';
import { defaultBranch, resolveCommit } from '../../git/refs.js';
import { outlookOf } from '../../agents/issues/outlook.js';
import { reconcile } from '../../agents/issues/reconcile.js';
import { stateBranch, type State } from '../../agents/issues/state.js';
import { planView, type PlanView } from '../../agents/issues/views.js';
import type { Job } from '../job.js';
import { withScene } from './scene.js';

export interface WavesPlan extends PlanView {
  /** What could not be read, and what follows from that. */
  notes: string[];
}

export function planOf(state: State, settings: WavesSettings, notes: Iterable<string>): WavesPlan {
  return { ...planView(state, outlookOf(state, settings, new Date())), notes: [...notes] };
}

/** What a run would do now. It needs no agent and writes nothing. */
export function forecastIssues(job: Job): Promise<WavesPlan> {
  return withScene(job, async ({ remote, branch, surveyor, groundAt }) => {
    const heads = await remote.heads().catch((error: unknown) => {
      surveyor.notes.add(
        `The remote cannot be read (${causeOf(error)}), so this plan is made from the local default branch, without ${stateBranch}.`,
      );
      return undefined;
    });
    const state = heads ? await branch.read() : branch.state;
    const ground = await groundAt(heads ? await remote.base(heads) : await localBase(remote.git));
    const sightings = await surveyor.survey(state, ground);
    const branches = heads?.tips ?? new Map<string, string>();
    const current = reconcile(state, { sightings, branches, now: new Date() });
    return planOf(current, ground.settings, surveyor.notes);
  });
}

/** The default branch as this clone last saw it, for a dry run that cannot reach the remote. */
async function localBase(git: Git): Promise<string> {
  return (await defaultBranch(git))?.id ?? (await resolveCommit(git, 'HEAD')) ?? git.emptyTree;
}
