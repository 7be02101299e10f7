import type { WavesSettings } from '../../config/sections/waves.js';
import { list } from '../../text/phrases.js';
import { Noticeboard } from '../../agents/issues/noticeboard.js';
import { startable } from '../../agents/issues/outlook.js';
import { reconcile } from '../../agents/issues/reconcile.js';
import type { Entry } from '../../agents/issues/state.js';
import type { Sighting } from '../../agents/issues/survey.js';
import { timeNote, type TimeLimit } from '../../agents/issues/time-limit.js';
import { giveBack, isOwnedBy, startWave } from '../../agents/issues/transitions.js';
import { isStillWanted, Watch } from '../../agents/issues/watch.js';
import type { Job } from '../job.js';
import type { Crew } from './crew.js';
import { finishDelivery } from './delivery.js';
import { planOf, type WavesPlan } from './forecast.js';
import { withScene, type Scene } from './scene.js';
import { workOn, type Assignment } from './unit.js';

export interface WavesRequest {
  /** The host's choice of agent, given the repository's settings. With none, waves are off. */
  hire: (settings: WavesSettings) => Promise<Crew | undefined>;
  signal?: AbortSignal;
  limit?: TimeLimit;
}

export interface WavesRun extends Omit<WavesPlan, 'waves'> {
  /** The issues that this run started, wave by wave. */
  waves: number[][];
  /** The waves still to come. */
  upcoming: number[][];
  /** What GitHub refused, each with the setting to change. */
  refusals: string[];
}

/** Works through the labelled issues until none can start. `undefined` when waves are off. */
export function runWaves(job: Job, request: WavesRequest): Promise<WavesRun | undefined> {
  return withScene(job, async (scene) => {
    const { settings } = await scene.groundAt(await scene.remote.base());
    const crew = await request.hire(settings);
    if (!crew) return undefined;
    const run = new Run(scene, crew, request.limit, request.signal);
    return run.toEnd().catch(async (error: unknown) => {
      await run.giveEverythingBack().catch(() => undefined);
      throw error;
    });
  });
}

class Run {
  readonly #board: Noticeboard;
  /** Stops the units that are running. */
  readonly #stop: AbortSignal;
  readonly #waves: number[][] = [];
  /** Each issue gets one turn for each grant, so that one which is given back cannot loop. */
  readonly #tried = new Set<string>();

  constructor(
    private readonly scene: Scene,
    private readonly crew: Crew,
    private readonly limit?: TimeLimit,
    signal?: AbortSignal,
  ) {
    this.#stop = AbortSignal.any([signal, limit?.over].filter((each) => each !== undefined));
    this.#board = new Noticeboard(scene.job.github, scene.branch, crew.settings, scene.owner);
  }

  async toEnd(): Promise<WavesRun> {
    const { branch, surveyor } = this.scene;
    await this.#finishDeliveries();
    for (;;) {
      const wave = await this.#claimWave();
      await this.#board.publish();
      if (wave.length === 0) break;
      await this.#work(wave);
    }
    const plan = planOf(branch.state, this.crew.settings, surveyor.notes);
    const refusals = branch.state.entries.flatMap(({ status, issue }) =>
      status === 'in_progress' && issue.problem ? `#${issue.number}: ${issue.problem.reason}` : [],
    );
    return { ...plan, waves: this.#waves, upcoming: plan.waves, refusals };
  }

  /** Spares the next run the wait for the leases. What is already pushed is left for it to finish. */
  async giveEverythingBack(): Promise<void> {
    const { branch, owner } = this.scene;
    await branch.update('Give back unfinished issues', (state, now) =>
      state.entries
        .filter((entry) => isOwnedBy(entry, owner) && !entry.issue.delivery)
        .reduce((next, { issue }) => giveBack(next, issue.number, now), state),
    );
  }

  /** Heals what an earlier run pushed but did not get to propose or report. */
  async #finishDeliveries(): Promise<void> {
    const { branch, remote, job } = this.scene;
    const { entries } = await branch.read();
    const { tips } = await remote.knownHeads();
    for (const entry of entries) {
      const { delivery } = entry.issue;
      if (entry.status !== 'in_progress' || delivery?.reported) continue;
      if (!tips.has(delivery?.branch ?? '')) continue;
      if (await isStillWanted(job.github, entry)) await finishDelivery(this.scene, entry);
    }
  }

  /** Brings the plan up to date with GitHub and claims the next wave, in one commit. */
  async #claimWave(): Promise<Assignment[]> {
    const { branch, remote, surveyor, owner, groundAt } = this.scene;
    const { crew, limit } = this;
    const { settings } = crew;
    let sightings: Sighting[] = [];
    const { entries } = await branch.update('Plan the next wave', async (before) => {
      this.#board.follow(before);
      const heads = await remote.knownHeads();
      const ground = await groundAt(await remote.base(heads));
      sightings = await surveyor.survey(before, { ...ground, settings });
      const now = new Date();
      const state = reconcile(before, { sightings, branches: heads.tips, now });
      const wave = startable(state, settings, now, (entry) => !this.#tried.has(turnOf(entry)));
      const isLate = limit?.closing.aborted === true;
      if (isLate && (wave.length > 0 || limit.over.aborted)) surveyor.notes.add(timeNote(limit));
      if (isLate || this.#stop.aborted) return state;
      return startWave(state, wave, { owner, leaseSeconds: settings.leaseSeconds }, now);
    });

    const claimed = entries.filter(
      (entry) => isOwnedBy(entry, owner) && !this.#tried.has(turnOf(entry)),
    );
    if (claimed.length === 0) return [];
    // Read after the survey, so that it holds every dependency that was seen to be merged.
    const base = await remote.base();
    const { setup } = await groundAt(base);
    const timing = { limit, isFirstWave: this.#waves.length === 0 };
    return claimed.flatMap((entry) => {
      const brief = sightings.find(({ number }) => number === entry.issue.number)?.brief;
      return brief ? { ...crew, ...timing, entry, brief, base, setup } : [];
    });
  }

  async #work(wave: readonly Assignment[]): Promise<void> {
    const { job, branch, owner } = this.scene;
    const numbers = wave.map(({ entry }) => entry.issue.number);
    this.#waves.push(numbers);
    job.log?.(`Wave ${this.#waves.length}: ${list(numbers.map((number) => `#${number}`))}`);

    const watch = new Watch(job.github, branch, this.crew.settings, owner, this.#stop);
    const over = new AbortController();
    const faults: unknown[] = [];
    const watching = watch.until(over.signal).catch((error: unknown) => faults.push(error));
    const units = wave.map(async (assignment) => {
      this.#tried.add(turnOf(assignment.entry));
      try {
        await workOn(this.scene, watch, assignment);
        await this.#board.publish();
      } catch (error) {
        // The other units have been paid for, so they are left to finish.
        faults.push(error);
      }
    });
    await Promise.all(units);
    over.abort();
    await watching;
    if (faults.length > 0) throw faults[0];
  }
}

function turnOf({ id, issue }: Entry): string {
  return `${id} ${issue.grant?.id}`;
}
