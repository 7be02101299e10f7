import { InputError } from '../errors.js';
import type { Contract } from '../facts/contract-schema.js';
import { count, list } from '../text/phrases.js';
import type { Report } from './schema.js';

/** Each gives the reason it trips, or nothing. */
type Condition = (report: Report) => string | undefined;

function when(amount: number, singular: string): string | undefined {
  return amount > 0 ? count(amount, singular) : undefined;
}

function fromLevel(least: string): Condition {
  return ({ risk, files }) =>
    files.length === 0 || risk.level < least ? undefined : `the risk level is ${risk.level}`;
}

const conditions: Record<string, Condition> = {
  a: fromLevel('A'),
  b: fromLevel('B'),
  c: fromLevel('C'),
  breaking: ({ contracts }) => when(contracts.filter(isBreak).length, 'breaking change'),
  cycle: ({ architecture }) => when(architecture.newCycles.length, 'new import cycle'),
  secret: ({ secrets }) => when(secrets.length, 'added secret'),
  docs: ({ docs }) =>
    when(
      docs.findings.filter((finding) => finding.severity === 'error' && !finding.acknowledged)
        .length,
      'docs error',
    ),
  untested: ({ architecture }) => when(architecture.untested.length, 'untested file'),
  partial: ({ skipped }) => when(skipped.length, 'skipped item'),
};

/** The uses that needed an edit and did not get one. */
export function staleUses({ uses = [] }: Contract): NonNullable<Contract['uses']> {
  return uses.filter(
    ({ updated, unaffected, broken }) => broken === true || (!updated && !unaffected),
  );
}

/** An internal signature breaks nobody once this change has updated all its uses. */
export function isBreak(contract: Contract): boolean {
  const { breaking, surface, uses } = contract;
  return breaking && (surface === 'public' || !uses || staleUses(contract).length > 0);
}

export type Gate = readonly Condition[];

/** Reads `fail-on`: levels, scores and condition names, separated by commas or spaces. */
export function parseGate(text: string | readonly string[] = ''): Gate {
  const names = [text]
    .flat()
    .join(',')
    .toLowerCase()
    .split(/[\s,]+/);
  return names
    .filter((name) => !['', 'none', 'never', 'false'].includes(name))
    .map((name): Condition => {
      if (/^\d+$/.test(name))
        return ({ risk }) =>
          risk.total >= Number(name) ? `the risk score is ${risk.total}` : undefined;
      const key = name.replace(/^level[-:=]?|(?<=cycle|secret)s$/, '');
      const condition = Object.hasOwn(conditions, key) ? conditions[key] : undefined;
      if (condition) return condition;
      const known = Object.keys(conditions).filter((candidate) => candidate.length > 1);
      throw new InputError(
        `"${name}" is not a fail-on condition. Use a level (A, B, C), a score, ${list(known, Infinity, 'or')}.`,
      );
    });
}

/** Why the gate fails; empty when it passes. */
export function failedGates(report: Report, gate: Gate): string[] {
  return [...new Set(gate.flatMap((condition) => condition(report) ?? []))];
}
