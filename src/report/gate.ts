import { InputError } from '../errors.js';
import { breaksIn, findingsOf } from '../findings/findings.js';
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
  breaking: (report) => when(breaksIn(report).length, 'breaking change'),
  cycle: (report) => when(findingsOf(report, 'import-cycle').length, 'new import cycle'),
  secret: (report) => when(findingsOf(report, 'secret').length, 'added secret'),
  docs: (report) =>
    when(findingsOf(report, 'docs').filter((it) => it.severity === 'error').length, 'docs error'),
  untested: (report) => when(findingsOf(report, 'untested').length, 'untested file'),
  partial: ({ skipped }) => when(skipped.length, 'skipped item'),
};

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
