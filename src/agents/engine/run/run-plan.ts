import { listRefs } from '../../../git/refs.js';
import { heartbeat, reclaimStale } from '../../plan/claims.js';
import { itemsById, type Item } from '../../plan/item.js';
import type { PlanFile } from '../../plan/plan-file.js';
import type { Clamp } from '../budget.js';
import { nextWave } from '../waves.js';
import { refOf, safeName } from './delivery.js';
import { isAbandoned, isRunBy, newOwner, settle, start } from './leases.js';
import type { Lease, UnitReport } from './leases.js';
import { Pacing, type Limits } from './pacing.js';
import type { Records } from './records.js';
import { runItem, type ItemSettings } from './run-item.js';
import type { UnitEvent, UnitOutcome } from './unit.js';
import { WaveLog } from './wave-log.js';

export interface PlanRequest extends ItemSettings {
  plan: PlanFile;
  records: Records;
  limits: Limits;
  leaseSeconds: number;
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

interface Start {
  item: Item;
  wave: number;
  resumed: boolean;
}

/** Also how soon a cancelled item is noticed. */
const longestHeartbeatMs = 15_000;

/** Runs ready items until none is left. Each pass over the plan file settles, renews and claims. */
export function runPlan(request: PlanRequest): Promise<PlanResult> {
  return new PlanRun(request).run();
}

class PlanRun {
  readonly #owner = newOwner();
  readonly #waves = new WaveLog();
  readonly #pacing: Pacing;
  readonly #active = new Map<string, { stop: AbortController; done: Promise<void> }>();
  readonly #finished: UnitReport[] = [];
  readonly #faults: unknown[] = [];
  readonly #result: PlanResult = {
    reports: [],
    events: [],
    waves: [],
    reclaimed: [],
    usedUp: false,
    items: [],
  };
  #tips = new Map<string, string>();
  #wake: (() => void) | undefined;

  constructor(private readonly request: PlanRequest) {
    this.#pacing = new Pacing(request.records, request.limits, request.pipeline);
  }

  async run(): Promise<PlanResult> {
    const { git, plan, signal } = this.request;
    const [refs, { items }] = await Promise.all([
      listRefs(git, 'refs/heads/sounding'),
      plan.read(),
    ]);
    this.#tips = new Map(refs.map(({ name, id }) => [name, id]));
    // A run with nothing to do leaves the file as it is.
    const idle =
      !items.some((item) => isAbandoned(item, new Date())) && this.#choose(items).length === 0;
    if (idle) return { ...this.#result, items };

    signal?.addEventListener('abort', this.#stopAll);
    try {
      await this.#pass();
      while (this.#active.size > 0) {
        await this.#rest();
        await this.#pass();
      }
    } finally {
      signal?.removeEventListener('abort', this.#stopAll);
      this.#stopAll();
      await Promise.all([...this.#active.values()].map(({ done }) => done));
    }
    if (this.#faults.length > 0) throw this.#faults[0];
    return { ...this.#result, waves: this.#waves.units() };
  }

  readonly #stopAll = (): void => {
    for (const { stop } of this.#active.values()) stop.abort();
  };

  /** Until a unit ends or a heartbeat is due. */
  async #rest(): Promise<void> {
    if (this.#finished.length > 0) return;
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.#wake = resolve;
      timer = setTimeout(resolve, Math.min(longestHeartbeatMs, this.request.leaseSeconds * 250));
    });
    clearTimeout(timer);
  }

  async #pass(): Promise<void> {
    const { plan, leaseSeconds } = this.request;
    const starts: Start[] = [];
    const { items } = await plan.update((stored, now) => {
      const lease = { owner: this.#owner, leaseSeconds, now };
      let items = this.#reclaim(this.#renew(this.#settle(stored, lease), now), now);
      for (const { item, limit } of this.#choose(items)) {
        const wave = this.#waves.add(item, limit);
        starts.push({ item, wave, resumed: item.claim?.state === 'stale' });
        items = start(items, item.id, wave, lease);
      }
      return items;
    });
    this.#result.items = items;
    for (const unit of starts) this.#launch(unit, items);
  }

  #settle(items: Item[], lease: Lease): Item[] {
    const reports = this.#finished.splice(0);
    for (const { id } of reports) {
      this.#active.delete(id);
      this.#pacing.release(id);
    }
    return reports.reduce((rest, report) => settle(rest, report, lease), items);
  }

  #renew(items: Item[], now: Date): Item[] {
    const byId = itemsById(items);
    for (const [id, { stop }] of this.#active) {
      if (isRunBy(this.#owner, byId.get(id))) items = heartbeat(items, id, now);
      else stop.abort();
    }
    return items;
  }

  #reclaim(items: Item[], now: Date): Item[] {
    const abandoned = items.filter((item) => isAbandoned(item, now));
    this.#result.reclaimed.push(...abandoned.map(({ id }) => id));
    return reclaimStale(items, now, (item) => abandoned.includes(item));
  }

  #choose(items: readonly Item[]): { item: Item; limit: number }[] {
    if (this.#stopping) return [];
    // One try for each item in a run, even if somebody sets it back to pending meanwhile.
    const tried = new Set(this.#waves.units().flat());
    const { clamp, slots } = this.#pacing.room(this.#active.size);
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

  get #stopping(): boolean {
    return this.request.signal?.aborted === true || this.#faults.length > 0;
  }

  #launch({ item, wave, resumed }: Start, items: readonly Item[]): void {
    const { id } = item;
    const stop = new AbortController();
    if (this.#stopping) stop.abort();
    this.#pacing.reserve(id);
    const done = runItem({
      ...this.request,
      item,
      items,
      resumed,
      tip: this.#tips.get(refOf(id, 'commit_first')),
      signal: stop.signal,
      onEvent: (event) => this.#record(event),
      maySpend: () => this.#pacing.maySpend(id),
      confirmClaim: async () => {
        const current = await this.request.plan.read();
        if (!isRunBy(this.#owner, itemsById(current.items).get(id))) stop.abort();
      },
    })
      .then((ending) => this.#finish({ id, wave, ...ending }))
      .catch((error: unknown) => {
        // The other units are stopped and handed back before the fault is reported.
        this.#faults.push(error);
        this.#stopAll();
        this.#finished.push({
          id,
          wave,
          outcome: { status: 'stopped', cause: 'aborted', attempts: 0 },
        });
      })
      .finally(() => this.#wake?.());
    this.#active.set(id, { stop, done });
  }

  #record(event: UnitEvent): void {
    if (event.type === 'spend') {
      this.request.records.addSpend(event.spend);
      if (event.spend.runs) this.#pacing.started(event.unit);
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
    this.#finished.push(report);
  }
}

function evidenceOf(outcome: UnitOutcome): string | undefined {
  if (outcome.status === 'stopped') return undefined;
  if (outcome.status === 'failed')
    return `${outcome.code}: ${outcome.reason}\n\n${outcome.evidence}`;
  return outcome.proofs.map(({ command, output }) => `$ ${command}\n${output}`).join('\n\n');
}
