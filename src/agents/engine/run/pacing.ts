import { sum } from '../../../collections.js';
import { clampBudget, type Clamp } from '../budget.js';
import { remainingAllowance, type Allowances, type Remaining, type SpendRecord } from './spend.js';
import type { Pipeline } from './unit.js';

export interface Limits {
  maxThreads: number;
  allowances: Allowances;
  /** Percentages known from elsewhere, such as the provider's usage page. */
  remainingFiveHour?: number;
  remainingWeekly?: number;
}

/** Turns recorded spend into how many units may start. */
export class Pacing {
  /** Runs set aside for units under way, so that none is left with a coder and no fixer. */
  readonly #reserved = new Map<string, number>();
  readonly #runsPerUnit: number;

  constructor(
    private readonly spend: () => readonly SpendRecord[],
    private readonly limits: Limits,
    pipeline: Pipeline,
  ) {
    this.#runsPerUnit = pipeline === 'lean' ? 1 : 2;
  }

  /** `slots` is how many more units may start beside the `active` ones. */
  room(active: number, now = new Date()): { clamp: Clamp; slots: number } {
    const remaining = this.#remaining(now);
    const clamp = clampBudget({ ...remaining, maxThreads: this.limits.maxThreads });
    const affordable = Math.floor(this.#unreserved(remaining) / this.#runsPerUnit);
    return { clamp, slots: Math.max(0, Math.min(clamp.maxActiveUnits - active, affordable)) };
  }

  reserve(unit: string): void {
    this.#reserved.set(unit, this.#runsPerUnit);
  }

  started(unit: string): void {
    this.#reserved.set(unit, Math.max(0, (this.#reserved.get(unit) ?? 0) - 1));
  }

  release(unit: string): void {
    this.#reserved.delete(unit);
  }

  maySpend(unit: string): boolean {
    return Boolean(this.#reserved.get(unit)) || this.#unreserved(this.#remaining()) >= 1;
  }

  #unreserved({ usedUp, runs }: Remaining): number {
    return usedUp ? 0 : runs - sum(this.#reserved.values());
  }

  #remaining(now = new Date()): Remaining {
    const { allowances, remainingFiveHour = 100, remainingWeekly = 100 } = this.limits;
    const limited = allowances.fiveHour ?? allowances.weekly;
    const own = remainingAllowance(limited ? this.spend() : [], allowances, now);
    return {
      runs: own.runs,
      remainingFiveHour: Math.min(own.remainingFiveHour, remainingFiveHour),
      remainingWeekly: Math.min(own.remainingWeekly, remainingWeekly),
      usedUp: own.usedUp || remainingFiveHour <= 0 || remainingWeekly <= 0,
    };
  }
}
