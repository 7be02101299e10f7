import type { WavesSettings } from '../../config/sections/waves.js';
import { Pacing } from '../engine/run/pacing.js';
import { activeLocks, forecastWaves, nextWave } from '../engine/waves.js';
import type { Item } from '../plan/item.js';
import { rootsOf } from '../plan/lock-roots.js';
import { phaseOf, type Entry, type State } from './state.js';

/** What the state allows now, and what would follow. */
export interface Outlook {
  budget: ReturnType<typeof budgetOf>;
  /** Issue numbers. Each wave supposes that all before it, and all open work, has been merged. */
  waves: number[][];
  /** For each waiting issue whose scope is locked, the issue that holds it. */
  lockedBy: Map<number, number>;
}

function budgetOf({ ledger }: State, settings: WavesSettings, now: Date) {
  const limits = { maxThreads: settings.maxThreads, allowances: settings.allowance };
  const { clamp, slots } = new Pacing(() => ledger.spend, limits, settings.pipeline).room(0, now);
  return {
    remainingFiveHour: Math.floor(clamp.remainingFiveHour),
    remainingWeekly: Math.floor(clamp.remainingWeekly),
    mode: slots === 0 ? 'used_up' : clamp.mode,
    /** Across all runners. */
    maxActiveUnits: slots,
  };
}

/** Not so for an issue that waits for something outside the plan. */
function canStart(item: Item): boolean {
  return (item as Entry).issue.waitsFor.length === item.deps.length;
}

export function outlookOf(state: State, settings: WavesSettings, now: Date): Outlook {
  const budget = budgetOf(state, settings, now);
  const waves = forecastWaves(state.entries, { limit: budget.maxActiveUnits, eligible: canStart });
  const locks = activeLocks(state.entries);
  const numbers = new Map(state.entries.map(({ id, issue }) => [id, issue.number]));
  const lockedBy = new Map<number, number>();
  for (const entry of state.entries.filter(({ status }) => status === 'pending')) {
    const holder = numbers.get(locks.holderOf(rootsOf(entry)) ?? '');
    if (holder !== undefined) lockedBy.set(entry.issue.number, holder);
  }
  return {
    budget,
    waves: waves.map((wave) => wave.flatMap(({ id }) => numbers.get(id) ?? [])),
    lockedBy,
  };
}

/** The issues to start now, leaving room for those that other runners have. */
export function startable(
  state: State,
  settings: WavesSettings,
  now: Date,
  eligible: (entry: Entry) => boolean,
): Entry[] {
  const running = state.entries.filter((entry) => phaseOf(entry) === 'running');
  return nextWave(state.entries, {
    limit: budgetOf(state, settings, now).maxActiveUnits - running.length,
    eligible: (item) => canStart(item) && eligible(item as Entry),
  }) as Entry[];
}
