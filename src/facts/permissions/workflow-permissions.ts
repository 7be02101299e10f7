import { groupBy, unique } from '../../collections.js';
import type { Grant, Job } from '../../readers/declarations.js';
import { nameOf } from '../../text/paths.js';
import type { Contract, ContractChange } from '../contract-schema.js';
import { pairUp } from '../survey/pairing.js';
import type { Placed, Survey } from '../survey/survey.js';

export interface GrantFact {
  kind: 'granted' | 'revoked' | 'regraded' | 'unlimited' | 'forks-admitted' | 'secrets-inherited';
  jobs: string[];
  file: string;
  /** The level that a scope had. */
  before?: string;
}

export type GrantChange = ContractChange<'permission', GrantFact>;

interface Shift extends Pick<Contract, 'name' | 'line' | 'change' | 'widens' | 'before' | 'after'> {
  job: Placed<Job>;
  kind: GrantFact['kind'];
}

function grantOf(job: Job | undefined, scope: string): Grant | undefined {
  return job?.grants?.get(scope) ?? job?.grants?.get('*');
}

function labelOf(scope: string, level: string): string {
  return scope === '*' ? `permissions: ${level}-all` : `${scope}: ${level}`;
}

function scopeShift(was: Job | undefined, job: Placed<Job>, scope: string): Shift[] {
  const [old, grant] = [grantOf(was, scope), grantOf(job, scope)];
  const [before, after] = [old?.level ?? 'none', grant?.level ?? 'none'];
  const widens = after === 'write';
  // Every job that checks out code reads it.
  if (before === after || (!was && after === 'read')) return [];
  const shift = { job, line: grant?.line ?? job.line, widens, before, after };
  if (after === 'none')
    return [{ ...shift, name: labelOf(scope, before), change: 'removed', kind: 'revoked' }];
  const name = labelOf(scope, after);
  if (before === 'none') return [{ ...shift, name, change: 'added', kind: 'granted' }];
  return [{ ...shift, name, change: 'changed', kind: 'regraded' }];
}

function shiftsOf(was: Job | undefined, job: Placed<Job>): Shift[] {
  const exposures = [...job.exposures]
    .filter(([name]) => !was?.exposures.has(name))
    .map(([name, line]): Shift => {
      const kind = name === 'pull_request_target' ? 'forks-admitted' : 'secrets-inherited';
      return { job, name, line, change: 'added', widens: true, kind };
    });
  if (was?.grants && !job.grants) {
    const lifted = { job, name: 'permissions', line: job.line, widens: true };
    return [...exposures, { ...lifted, change: 'removed', kind: 'unlimited' }];
  }
  const scopes = unique([...(job.grants?.keys() ?? []), ...(was?.grants?.keys() ?? [])]);
  return [...exposures, ...scopes.flatMap((scope) => scopeShift(was, job, scope))];
}

/** Compares what each job may do, so moving a grant from the workflow to its only job changes nothing. */
export async function comparePermissions(survey: Survey): Promise<GrantChange[]> {
  const found = await survey.collect('permissions');
  const { kept, added, removed } = pairUp(found, ({ name }) => name);
  const renamed = pairUp({ before: removed, after: added }, ({ home }) => home);
  const shifts = [
    ...[...kept, ...renamed.kept].flatMap(([was, is]) => shiftsOf(was, is)),
    ...renamed.added.flatMap((job) => shiftsOf(undefined, job)),
  ];
  const groups = groupBy(shifts, ({ job, name, change }) => [job.path, name, change].join('\0'));
  return [...groups.values()].flatMap((group): GrantChange[] => {
    if (!group[0]) return [];
    const {
      job: { path },
      kind,
      ...shift
    } = group[0];
    const jobs = group.map(({ job }) => job.name);
    const facts = [{ kind, jobs, file: nameOf(path), before: shift.before }];
    return [{ ...shift, kind: 'permission', path, surface: 'internal', breaking: false, facts }];
  });
}
