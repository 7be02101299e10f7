import { sum } from '../../../collections.js';
import { clampBudget, type Clamp } from '../budget.js';
import { remainingAllowance, type Allowances, type SpendRecord } from './spend.js';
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
    const { clamp, unreserved } = this.#remaining(now);
    const affordable = Math.floor(unreserved / this.#runsPerUnit);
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
    return Boolean(this.#reserved.get(unit)) || this.#remaining().unreserved >= 1;
  }

  #remaining(now = new Date()): { clamp: Clamp; unreserved: number } {
    const { allowances, maxThreads, remainingFiveHour = 100, remainingWeekly = 100 } = this.limits;
    const limited = allowances.fiveHour ?? allowances.weekly;
    const own = remainingAllowance(limited ? this.spend() : [], allowances, now);
    const clamp = clampBudget({
      maxThreads,
      remainingFiveHour: Math.min(own.remainingFiveHour, remainingFiveHour),
      remainingWeekly: Math.min(own.remainingWeekly, remainingWeekly),
    });
    const unreserved = clamp.remainingStrict > 0 ? own.runs - sum(this.#reserved.values()) : 0;
    return { clamp, unreserved };
  }
}
