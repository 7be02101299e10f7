import { sum } from '../../../collections.js';
import { signals, type Evidence, type Signal } from './signals.js';

export interface Weights {
  intercepts: Record<Signal['term'], number>;
  signals: Record<string, number>;
}

/** One value for each of `signals`, in order. */
export type Reading = readonly number[];

export function readSignals(evidence: Evidence): Reading {
  return signals.map(({ value }) => value(evidence));
}

/** Each term's odds. They add up, since either way of needing a fix is enough. */
export function oddsOf(reading: Reading, weights: Weights): Record<Signal['term'], number> {
  const logits = { ...weights.intercepts };
  for (const [index, { name, term }] of signals.entries())
    logits[term] += (weights.signals[name] ?? 0) * (reading[index] ?? 0);
  return { writing: Math.exp(logits.writing), relapse: Math.exp(logits.relapse) };
}

/** A change that edits no source can leave no source to fix. */
export function scoreOf(evidence: Evidence, weights: Weights): number {
  if (evidence.files.length === 0) return 0;
  const odds = sum(Object.values(oddsOf(readSignals(evidence), weights)));
  return Number((odds / (1 + odds)).toFixed(4));
}

/** The signals that lift this change furthest above the `usual` ones, in words. */
export function reasonsFor(
  evidence: Evidence,
  usual: readonly Reading[],
  weights: Weights,
): string[] {
  const reading = readSignals(evidence);
  const odds = oddsOf(reading, weights);
  return signals
    .map((signal, index) => {
      const mean = sum(usual.map((other) => other[index] ?? 0)) / Math.max(1, usual.length);
      return {
        signal,
        lift:
          odds[signal.term] * (weights.signals[signal.name] ?? 0) * ((reading[index] ?? 0) - mean),
      };
    })
    .filter(({ lift }) => lift > 0)
    .sort((a, b) => b.lift - a.lift)
    .flatMap(({ signal }) => signal.reason(evidence) ?? [])
    .slice(0, 3);
}
