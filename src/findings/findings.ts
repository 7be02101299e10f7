import { unique } from '../collections.js';
import type { Contract } from '../facts/contract-schema.js';
import type { Facts } from './rule.js';
import { brokenImport } from './rules/broken-import.js';
import { dataLoss } from './rules/data-loss.js';
import { docs } from './rules/docs.js';
import { importCycle } from './rules/import-cycle.js';
import { internalBreak } from './rules/internal-break.js';
import { majorUpgrade } from './rules/major-upgrade.js';
import { missingCompanion } from './rules/missing-companion.js';
import { newDependency } from './rules/new-dependency.js';
import { newVariable } from './rules/new-variable.js';
import { publicBreak } from './rules/public-break.js';
import { secret } from './rules/secret.js';
import { sensitiveChange } from './rules/sensitive-change.js';
import { staleUse } from './rules/stale-use.js';
import { untested } from './rules/untested.js';
import { unusualFile } from './rules/unusual-file.js';
import { widerAccess } from './rules/wider-access.js';

/** The one ranking: the gravest rule first, and within a rule the order that it gives. */
const rules = [
  secret,
  brokenImport,
  dataLoss,
  staleUse,
  widerAccess,
  publicBreak,
  internalBreak,
  importCycle,
  docs,
  majorUpgrade,
  untested,
  newDependency,
  newVariable,
  missingCompanion,
  unusualFile,
  sensitiveChange,
];

export type Finding = ReturnType<(typeof rules)[number]>[number];
export type RuleName = Finding['rule'];
export type FindingOf<Name extends RuleName> = Extract<Finding, { rule: Name }>;

/** The ranked findings about a change: all of them, or those of the rules named. */
export function findingsOf<Name extends RuleName = RuleName>(
  facts: Facts,
  ...names: readonly Name[]
): FindingOf<Name>[] {
  return rules
    .flatMap((rule): Finding[] => rule(facts))
    .filter((it): it is FindingOf<Name> => names.length === 0 || names.includes(it.rule as Name));
}

/** The contracts that `findings` are about, each once, in their order. */
export function contractsIn(findings: readonly Finding[]): Contract[] {
  return unique(findings.flatMap((it) => ('contract' in it ? it.contract : [])));
}

/** The contracts whose callers can stop working. */
export function breaksIn(facts: Facts): Contract[] {
  return contractsIn(findingsOf(facts, 'stale-use', 'public-break', 'internal-break'));
}
