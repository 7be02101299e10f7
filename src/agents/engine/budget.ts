export interface Budget {
  /** Percent of the 5-hour allowance that is left. */
  remainingFiveHour: number;
  remainingWeekly: number;
  maxThreads: number;
  singleAgentThreshold?: number;
  linearStartThreshold?: number;
  scaleoutThreshold?: number;
}

export type BudgetMode = 'single_agent' | 'linear_clamp' | 'full_fanout';

export interface Clamp extends Required<Budget> {
  /** The smaller of the two remainders, which is the one that counts. */
  remainingStrict: number;
  mode: BudgetMode;
  maxActiveUnits: number;
  scaleoutAllowed: boolean;
}

export const budgetDefaults = {
  maxThreads: 12,
  singleAgentThreshold: 10,
  linearStartThreshold: 33,
  scaleoutThreshold: 25,
} as const;

function percent(value: number): number {
  return Math.min(100, Math.max(0, value));
}

/** How many units may run at once. Never 0: refusing to start is up to whoever tracks spend. */
export function clampBudget(budget: Budget): Clamp {
  const remainingFiveHour = percent(budget.remainingFiveHour);
  const remainingWeekly = percent(budget.remainingWeekly);
  const remaining = Math.min(remainingFiveHour, remainingWeekly);
  const maxThreads = Math.max(1, budget.maxThreads);
  const single = percent(budget.singleAgentThreshold ?? budgetDefaults.singleAgentThreshold);
  const linear = percent(budget.linearStartThreshold ?? budgetDefaults.linearStartThreshold);
  const scaleout = percent(budget.scaleoutThreshold ?? budgetDefaults.scaleoutThreshold);

  const figures = {
    remainingFiveHour,
    remainingWeekly,
    remainingStrict: remaining,
    linearStartThreshold: linear,
    singleAgentThreshold: single,
    scaleoutThreshold: scaleout,
    maxThreads,
    scaleoutAllowed: remaining > scaleout,
  };
  if (remaining <= single || linear <= single) {
    return { ...figures, mode: 'single_agent', maxActiveUnits: 1 };
  }
  if (remaining > linear) return { ...figures, mode: 'full_fanout', maxActiveUnits: maxThreads };
  const share = (remaining - single) / (linear - single);
  const maxActiveUnits = Math.max(1, Math.floor(maxThreads * share));
  return { ...figures, mode: 'linear_clamp', maxActiveUnits };
}

/** The sizes of the waves that `readyUnits` independent units need. */
export function waveSizes(readyUnits: number, maxActiveUnits: number): number[] {
  return Array.from({ length: Math.ceil(readyUnits / maxActiveUnits) }, (_, wave) =>
    Math.min(maxActiveUnits, readyUnits - wave * maxActiveUnits),
  );
}
