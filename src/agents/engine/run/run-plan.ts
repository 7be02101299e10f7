import { setTimeout as sleep } from 'node:timers/promises';
import { listRefs } from '../../../git/refs.js';
import { heartbeat, isRunBy, reclaim } from '../../plan/claims.js';
import { itemsById, type Item } from '../../plan/item.js';
import type { PlanFile } from '../../plan/plan-file.js';
import type { Clamp } from '../budget.js';
import { forecastWaves, nextWave } from '../waves.js';
import { refOf, safeName } from './delivery.js';
import { isAbandoned, newOwner, settle, start } from './leases.js';
import type { Lease, UnitReport } from './leases.js';
import type { Pacing } from './pacing.js';
import type { Records } from './records.js';
import { runItem, type ItemSettings } from './run-item.js';
import type { UnitEvent, UnitOutcome } from './unit.js';
import { WaveLog } from './wave-log.js';

export interface PlanRequest extends ItemSettings {
  plan: PlanFile;
  records: Records;
  pacing: Pacing;
  leaseSeconds: number;
  signal: AbortSignal;
  onReport?: (report: UnitReport) => void;
}

export interface PlanResult {
  reports: UnitReport[];
  events: UnitEvent[];
  waves: string[][];
  reclaimed: string[];
  /** The tightest clamp of the run. */
  clamp?: Clamp;
  /** Units were ready, but no allowance was left for them. */
  usedUp: boolean;
  /** The plan as the run left it. */
  items: Item[];
}

/** Also how soon a cancelled item is noticed. */
const longestHeartbeatMs = 15_000;

/** Runs ready items until none is left. Each pass over the plan file settles, renews and claims. */
export function runPlan(request: PlanRequest): Promise<PlanResult> {
  return new PlanRun(request).run();
}

/** The ids that a run would start, wave by wave, if all succeed and the clamp stays as it is. */
export function forecastPlan(items: readonly Item[], pacing: Pacing): string[][] {
  const freed = items.map((item) => (isAbandoned(item, new Date()) ? reclaim(item) : item));
  return forecastWaves(freed, { limit: pacing.room(0).slots })
    .filter((wave) => wave.length > 0)
    .map((wave) => wave.map(({ id }) => id));
}

class PlanRun {
  readonly #owner = newOwner();
  readonly #waves = new WaveLog();
  readonly #active = new Map<string, { stop: AbortController; done: Promise<void> }>();
  readonly #finished = new Map<string, UnitReport>();
  /** Stops every unit. Its reason is the first fault. */
  readonly #halt = new AbortController();
  readonly #stopping: AbortSignal;
  readonly #result: PlanResult = {
    reports: [],
    events: [],
    waves: [],
    reclaimed: [],
    usedUp: false,
    items: [],
  };
  #tips = new Map<string, string>();

  constructor(private readonly request: PlanRequest) {
    this.#stopping = AbortSignal.any([this.#halt.signal, request.signal]);
  }

  async run(): Promise<PlanResult> {
    const { git, plan } = this.request;
    const [refs, { items }] = await Promise.all([
      listRefs(git, 'refs/heads/sounding'),
      plan.read(),
    ]);
    this.#tips = new Map(refs.map(({ name, id }) => [name, id]));
    // A run with nothing to do leaves the file as it is.
    const idle =
      !items.some((item) => isAbandoned(item, new Date())) && this.#choose(items).length === 0;
    if (idle) return { ...this.#result, items };

    try {
      await this.#pass();
      while (this.#active.size > 0) {
        await this.#rest();
        await this.#pass();
      }
    } catch (error) {
      this.#halt.abort(error);
      await Promise.all([...this.#active.values()].map(({ done }) => done));
    }
    this.#halt.signal.throwIfAborted();
    return { ...this.#result, waves: this.#waves.units() };
  }

  /** Until a unit ends or a heartbeat is due. */
  async #rest(): Promise<void> {
    const rested = new AbortController();
    const ms = Math.min(longestHeartbeatMs, this.request.leaseSeconds * 250);
    const endings = [...this.#active.values()].map(({ done }) => done);
    await Promise.race([...endings, sleep(ms, undefined, { signal: rested.signal })]);
    rested.abort();
  }

  async #pass(): Promise<void> {
    const { plan, leaseSeconds } = this.request;
    const waveOf = new Map<Item, number>();
    const { items } = await plan.update((stored, now) => {
      const lease = { owner: this.#owner, leaseSeconds, now };
      let items = stored.map((item) => this.#tend(item, lease));
      this.#dismiss(items);
      for (const { item, limit } of this.#choose(items)) {
        const wave = this.#waves.add(item, limit);
        waveOf.set(item, wave);
        items = start(items, item.id, wave, lease);
      }
      return items;
    });
    this.#result.items = items;
    for (const [item, wave] of waveOf) this.#launch(item, wave);
  }

  /** Settles a unit that has ended, renews the lease of one that runs, and frees an abandoned one. */
  #tend(item: Item, lease: Lease): Item {
    const report = this.#finished.get(item.id);
    const current = report ? settle(item, report, lease) : item;
    if (isRunBy(this.#owner, current)) return heartbeat(current, lease.now);
    if (!isAbandoned(current, lease.now)) return current;
    this.#result.reclaimed.push(item.id);
    return reclaim(current);
  }

  /** Forgets the units that have ended, and stops those whose claim is lost. */
  #dismiss(items: readonly Item[]): void {
    const byId = itemsById(items);
    for (const [id, { stop }] of this.#active) {
      if (this.#finished.delete(id)) {
        this.#active.delete(id);
        this.request.pacing.release(id);
      } else if (!isRunBy(this.#owner, byId.get(id))) {
        stop.abort();
      }
    }
  }

  #choose(items: readonly Item[]): { item: Item; limit: number }[] {
    if (this.#stopping.aborted) return [];
    // One try for each item in a run, even if somebody sets it back to pending meanwhile.
    const tried = new Set(this.#waves.units().flat());
    const { clamp, slots } = this.request.pacing.room(this.#active.size);
    const ready = nextWave(items, {
      limit: Math.max(1, slots),
      eligible: (item) => item.in_plan && !tried.has(item.id),
    });
    this.#result.usedUp = ready.length > 0 && slots === 0;
    if (ready.length > 0 && clamp.remainingStrict < (this.#result.clamp?.remainingStrict ?? 100)) {
      this.#result.clamp = clamp;
    }
    return ready.slice(0, slots).map((item) => ({ item, limit: clamp.maxActiveUnits }));
  }

  /** `item` is as it was before the claim. */
  #launch(item: Item, wave: number): void {
    const { id } = item;
    const stop = new AbortController();
    this.request.pacing.reserve(id);
    const done = runItem({
      ...this.request,
      item,
      items: this.#result.items,
      tip: this.#tips.get(refOf(id, 'commit_first')),
      signal: AbortSignal.any([stop.signal, this.#stopping]),
      onEvent: (event) => this.#record(event),
      maySpend: () => this.request.pacing.maySpend(id),
      confirmClaim: async () => {
        const current = await this.request.plan.read();
        if (!isRunBy(this.#owner, itemsById(current.items).get(id))) stop.abort();
      },
    })
      .then((ending) => this.#finish({ id, wave, ...ending }))
      .catch((error: unknown) => {
        // The other units are stopped and handed back before the fault is reported.
        this.#halt.abort(error);
        const outcome = { status: 'stopped', cause: 'aborted', attempts: 0 } as const;
        this.#finished.set(id, { id, wave, outcome });
      });
    this.#active.set(id, { stop, done });
  }

  #record(event: UnitEvent): void {
    if (event.type === 'spend') {
      this.request.records.addSpend(event.spend);
      if (event.spend.runs) this.request.pacing.started(event.unit);
    }
    if (event.type !== 'stage') this.#result.events.push(event);
    this.request.onEvent?.(event);
  }

  #finish(ending: UnitReport): void {
    const evidence = evidenceOf(ending.outcome);
    const evidenceFile =
      evidence && this.request.records.saveEvidence(safeName(ending.id), evidence);
    const report = { ...ending, evidenceFile };
    this.#result.reports.push(report);
    this.request.onReport?.(report);
    this.#finished.set(report.id, report);
  }
}

function evidenceOf(outcome: UnitOutcome): string | undefined {
  if (outcome.status === 'stopped') return undefined;
  if (outcome.status === 'failed')
    return `${outcome.code}: ${outcome.reason}\n\n${outcome.evidence}`;
  return outcome.proofs.map(({ command, output }) => `$ ${command}\n${output}`).join('\n\n');
}
