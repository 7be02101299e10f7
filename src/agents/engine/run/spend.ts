import * as z from 'zod';
import { sum } from '../../../collections.js';
import { InputError } from '../../../errors.js';

const amount = z.number().nonnegative().optional();

/** A run is recorded when it starts, so that a crash cannot lose it; its usage follows when it ends. */
export const spendRecordSchema = z.object({
  at: z.iso.datetime(),
  unit: z.string(),
  runs: amount,
  tokens: amount,
  costUsd: amount,
});

export type SpendRecord = z.output<typeof spendRecordSchema>;

const measures = ['runs', 'tokens', 'costUsd'] as const;

/** As an allowance, a measure that is absent has no limit. */
export type Spend = Partial<Record<(typeof measures)[number], number>>;

export interface Allowances {
  fiveHour?: Spend;
  weekly?: Spend;
}

export interface Remaining {
  /** Percentages, as `clampBudget` takes them. */
  remainingFiveHour: number;
  remainingWeekly: number;
  /** `Infinity` when runs are not limited. */
  runs: number;
  usedUp: boolean;
}

const hourMs = 3_600_000;
const windowMs = { fiveHour: 5 * hourMs, weekly: 7 * 24 * hourMs };

export function totalSpend(records: readonly Spend[]): Required<Spend> {
  return {
    runs: sum(records.map(({ runs = 0 }) => runs)),
    tokens: sum(records.map(({ tokens = 0 }) => tokens)),
    costUsd: Number(sum(records.map(({ costUsd = 0 }) => costUsd)).toFixed(6)),
  };
}

/** The records that still count. Windows roll: spend drops out as it ages. */
export function recentSpend(
  records: readonly SpendRecord[],
  now: Date,
  window: keyof Allowances = 'weekly',
): SpendRecord[] {
  return records.filter(({ at }) => Date.parse(at) > now.getTime() - windowMs[window]);
}

export function remainingAllowance(
  records: readonly SpendRecord[],
  allowances: Allowances,
  now: Date,
): Remaining {
  function left(window: keyof Allowances): { percent: number; runs: number } {
    const allowance = allowances[window] ?? {};
    const spent = totalSpend(recentSpend(records, now, window));
    const shares = measures.map((measure) => {
      const limit = allowance[measure];
      if (limit === undefined) return 100;
      return limit > spent[measure] ? (100 * (limit - spent[measure])) / limit : 0;
    });
    const runs = Math.max(0, (allowance.runs ?? Infinity) - spent.runs);
    return { percent: Math.min(...shares), runs };
  }
  const [fiveHour, weekly] = [left('fiveHour'), left('weekly')];
  return {
    remainingFiveHour: fiveHour.percent,
    remainingWeekly: weekly.percent,
    runs: Math.min(fiveHour.runs, weekly.runs),
    usedUp: fiveHour.percent === 0 || weekly.percent === 0,
  };
}

const multiples: Record<string, number> = { k: 1e3, m: 1e6 };

/** Reads `40`, `40 runs`, `2m tokens`, `5 usd` or `$5`, or several of them between commas. */
export function parseAllowance(typed: string): Spend {
  const allowance: Spend = {};
  for (const part of typed.toLowerCase().split(/,(?!\d{3}\b)/)) {
    const [, dollar, digits, multiple = '', word = ''] =
      /^(\$)?(\d+(?:\.\d+)?)([km])?(runs?|tokens?|usd)?$/.exec(part.replace(/[\s,]/g, '')) ?? [];
    if (digits === undefined) {
      throw new InputError(
        `"${typed}" is not an allowance. Write it as "40 runs", "2m tokens" or "5 usd".`,
      );
    }
    const value = Number(digits) * (multiples[multiple] ?? 1);
    if (dollar || word === 'usd') allowance.costUsd = value;
    else allowance[word.startsWith('token') ? 'tokens' : 'runs'] = value;
  }
  return allowance;
}
