import type { FileKind } from '../../../change/change.js';
import { sum } from '../../../collections.js';
import type { PastChange } from './history.js';
import { Timeline, traceFile, type LineRange } from './lines.js';

export interface Outcome {
  score: number;
  neededFix: boolean;
}

/** The changes that wrote source lines which a later fix replaced (the SZZ method). `changes` is newest first. */
export function findFixed(
  changes: readonly PastChange[],
  kindOf: (path: string) => FileKind,
): Set<string> {
  const fixed = new Set<string>();
  const past = new Timeline(changes);
  for (const [index, change] of changes.entries()) {
    if (change.purpose !== 'fix') continue;
    for (const file of change.files.filter(({ path }) => kindOf(path) === 'source')) {
      const ranges = file.edits.flatMap(([start, length]) =>
        Array.from({ length }, (_, offset): LineRange => [start + offset, start + offset + 1]),
      );
      if (ranges.length === 0) continue;
      for (const visit of traceFile(past, {
        path: file.oldPath ?? file.path,
        ranges,
        from: index + 1,
        lastWriter: true,
      })) {
        if (visit.wroteLines) fixed.add(visit.change.id);
      }
    }
  }
  return fixed;
}

/** The chance that a change which needed a fix outranks one which did not. A tie counts as half. */
export function areaUnderCurve(outcomes: readonly Outcome[]): number {
  const sound = outcomes.filter(({ neededFix }) => !neededFix);
  const fixed = outcomes.filter(({ neededFix }) => neededFix);
  const wins = fixed.map((one) =>
    sum(sound.map((other) => (Math.sign(one.score - other.score) + 1) / 2)),
  );
  return sum(wins) / (fixed.length * sound.length);
}

/** The share of all changes that needed a fix which are among the top-ranked `share` of changes. */
export function caughtInTop(outcomes: readonly Outcome[], share: number): number {
  const ranked = outcomes
    .toSorted((a, b) => b.score - a.score)
    .map(({ neededFix }) => Number(neededFix));
  return sum(ranked.slice(0, Math.round(outcomes.length * share))) / sum(ranked);
}
