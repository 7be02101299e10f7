import type { WavesSettings } from '../../config/sections/waves.js';
import { causeOf } from '../../errors.js';
import { withGit } from '../../git/git.js';
import { outlookOf } from '../../agents/issues/outlook.js';
import { reconcile } from '../../agents/issues/reconcile.js';
import { stateBranch, type State } from '../../agents/issues/state.js';
import { planView, type PlanView } from '../../agents/issues/views.js';
import type { Job } from '../job.js';
import { explainRefusal, localBase, openScene, readGround } from './scene.js';

export interface WavesPlan extends PlanView {
  /** What could not be read, and what follows from that. */
  notes: string[];
}

export function planOf(state: State, settings: WavesSettings, notes: Iterable<string>): WavesPlan {
  return { ...planView(state, outlookOf(state, settings, new Date())), notes: [...notes] };
}

/** What a run would do now. It needs no agent and writes nothing. */
export function forecastIssues(job: Job): Promise<WavesPlan> {
  return withGit(job.repo, async (git) => {
    const { remote, branch, surveyor } = await openScene(job, git);
    const heads = await remote.heads().catch((error: unknown) => {
      surveyor.notes.add(
        `The remote cannot be read (${causeOf(error)}), so this plan is made from the local default branch, without ${stateBranch}.`,
      );
      return undefined;
    });
    const state = heads ? await branch.read() : branch.state;
    const ground = await readGround(git, heads ? await remote.base(heads) : await localBase(git));
    const sightings = await surveyor.survey(state, ground);
    const facts = {
      sightings,
      branches: heads?.tips ?? new Map<string, string>(),
      now: new Date(),
    };
    return planOf(reconcile(state, facts), ground.settings, surveyor.notes);
  }).catch((error: unknown) => explainRefusal(job, error));
}
