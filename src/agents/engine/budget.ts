export interface Budget extends Partial<typeof budgetDefaults> {
  /** Percent of the 5-hour allowance that is left. */
  remainingFiveHour: number;
  remainingWeekly: number;
}

export type Clamp = ReturnType<typeof clampBudget>;
export type BudgetMode = Clamp['mode'];

export const budgetDefaults = {
  maxThreads: 12,
  singleAgentThreshold: 10,
  linearStartThreshold: 33,
  scaleoutThreshold: 25,
};

function percent(value: number): number {
  return Math.min(100, Math.max(0, value));
}

/** How many units may run at once. Never 0: refusing to start is up to whoever tracks spend. */
export function clampBudget(given: Budget) {
  const budget = { ...budgetDefaults, ...given };
  const figures = {
    remainingFiveHour: percent(budget.remainingFiveHour),
    remainingWeekly: percent(budget.remainingWeekly),
    /** The smaller of the two remainders, which is the one that counts. */
    remainingStrict: percent(Math.min(budget.remainingFiveHour, budget.remainingWeekly)),
    linearStartThreshold: percent(budget.linearStartThreshold),
    singleAgentThreshold: percent(budget.singleAgentThreshold),
    scaleoutThreshold: percent(budget.scaleoutThreshold),
    maxThreads: Math.max(1, budget.maxThreads),
  };
  const { remainingStrict: remaining, maxThreads } = figures;
  const { singleAgentThreshold: single, linearStartThreshold: linear } = figures;
  if (remaining <= single || linear <= single) {
    return { ...figures, mode: 'single_agent', maxActiveUnits: 1 } as const;
  }
  const share = Math.min(1, (remaining - single) / (linear - single));
  const maxActiveUnits = Math.max(1, Math.floor(maxThreads * share));
  const mode = remaining > linear ? 'full_fanout' : 'linear_clamp';
  return { ...figures, mode, maxActiveUnits } as const;
}

/** The sizes of the waves that `readyUnits` independent units need. */
export function waveSizes(readyUnits: number, maxActiveUnits: number): number[] {
  return Array.from({ length: Math.ceil(readyUnits / maxActiveUnits) }, (_, wave) =>
    Math.min(maxActiveUnits, readyUnits - wave * maxActiveUnits),
  );
}
