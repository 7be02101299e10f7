import type { Contract } from '../../facts/contract-schema.js';
import { isBreak } from '../../report/gate.js';
import type { Report } from '../../report/schema.js';
import {
  foldAlike,
  isCapability,
  isNewDependency,
  namesOf,
  notableContracts,
  type ContractView,
} from './contracts.js';
import { shiftsOf, type Shift } from './structure.js';

type ContractChoice = 'data-loss' | 'breaking' | 'widens' | 'dependency' | 'upgrade';

/** A choice that the code shows, and that has both a gain and a cost. */
export type Tradeoff =
  | { kind: ContractChoice; contract: ContractView }
  | { kind: 'capability'; names: string[] }
  | (Shift & { borrowed: string[] });

export function tradeoffsOf(report: Report): Tradeoff[] {
  const choices = foldAlike(notableContracts(report.contracts)).flatMap((contract) => {
    const kind = choiceIn(contract);
    return kind ? [{ kind, contract }] : [];
  });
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

function choiceIn(contract: Contract): ContractChoice | undefined {
  if (contract.destructive) return 'data-loss';
  if (contract.widens) return 'widens';
  if (isNewDependency(contract)) return 'dependency';
  if (contract.bump === 'major' && !contract.development) return 'upgrade';
  return isBreak(contract) ? 'breaking' : undefined;
}

function calledAcross(edge: { from: string; to: string }, { calls }: Report): string[] {
  const across = calls.filter(
    ({ from, to, status }) => status === 'added' && from.path === edge.from && to.path === edge.to,
  );
  return namesOf(across.map((call) => call.to));
}
