import { findingsOf } from '../../findings/findings.js';
import type { Report } from '../../report/schema.js';
import { foldFindings, isCapability, namesOf, type ContractView } from './contracts.js';
import { shiftsOf, type Shift } from './structure.js';

const choiceKinds = {
  'data-loss': 'data-loss',
  'stale-use': 'breaking',
  'public-break': 'breaking',
  'internal-break': 'breaking',
  'wider-access': 'widens',
  'major-upgrade': 'upgrade',
  'new-dependency': 'dependency',
} as const;

/** A choice that the code shows, and that has both a gain and a cost. */
export type Tradeoff =
  | { kind: (typeof choiceKinds)[keyof typeof choiceKinds]; contract: ContractView }
  | { kind: 'capability'; names: string[] }
  | (Shift & { borrowed: string[] });

export function tradeoffsOf(report: Report): Tradeoff[] {
  const choices = [...foldFindings(findingsOf(report), choiceKinds).values()];
  const shifts = shiftsOf(report.architecture).map((shift) => ({
    ...shift,
    borrowed: shift.kind === 'edge-added' ? calledAcross(shift.example, report) : [],
  }));
  const names = namesOf(report.contracts.filter(isCapability));
  return [
    ...(names.length > 0 ? [{ kind: 'capability' as const, names }] : []),
    ...shifts.slice(0, 2),
    ...choices.slice(0, 3),
  ];
}

function calledAcross(edge: { from: string; to: string }, { calls }: Report): string[] {
  const across = calls.filter(
    ({ from, to, status }) => status === 'added' && from.path === edge.from && to.path === edge.to,
  );
  return namesOf(across.map((call) => call.to));
}
