import { groupBy, unique } from '../../collections.js';
import type { Grant, Job } from '../../readers/declarations.js';
import { nameOf } from '../../text/paths.js';
import type { Contract } from '../contract-schema.js';
import { pairUp } from '../survey/pairing.js';
import type { Placed, Survey } from '../survey/survey.js';
import { code, codes } from '../survey/wording.js';

interface Shift {
  job: Placed<Job>;
  name: string;
  line: number;
  change: Contract['change'];
  widens: boolean;
  phrase: (to: string) => string;
  before?: string;
  after?: string;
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
  if (after === 'none') {
    return [
      {
        ...shift,
        name: labelOf(scope, before),
        change: 'removed',
        phrase: (to) => `is no longer granted to ${to}`,
      },
    ];
  }
  const name = labelOf(scope, after);
  if (before === 'none')
    return [
      {
        ...shift,
        name,
        change: 'added',

        phrase: (to) => `is now granted to ${to}`,
      },
    ];
  return [
    { ...shift, name, change: 'changed', phrase: (to) => `replaces ${code(before)} for ${to}` },
  ];
}

function shiftsOf(was: Job | undefined, job: Placed<Job>): Shift[] {
  const exposures = [...job.exposures]
    .filter(([name]) => !was?.exposures.has(name))
    .map(([name, line]): Shift => {
      const what =
        name === 'pull_request_target'
          ? 'lets pull requests from forks start, with secrets,'
          : 'hands every secret to';
      return { job, name, line, change: 'added', widens: true, phrase: (to) => `${what} ${to}` };
    });
  if (was?.grants && !job.grants) {
    const lifted = {
      job,
      name: 'permissions',
      line: job.line,
      change: 'removed',
      widens: true,
    } as const;
    return [
      ...exposures,
      { ...lifted, phrase: (to) => `no longer limits ${to}, so the repository's default applies` },
    ];
  }
  const scopes = unique([...(job.grants?.keys() ?? []), ...(was?.grants?.keys() ?? [])]);
  return [...exposures, ...scopes.flatMap((scope) => scopeShift(was, job, scope))];
}

/** Compares what each job may do, so moving a grant from the workflow to its only job changes nothing. */
export async function comparePermissions(survey: Survey): Promise<Contract[]> {
  const found = await survey.collect('permissions');
  const { kept, added, removed } = pairUp(found, ({ name }) => name);
  const renamed = pairUp({ before: removed, after: added }, ({ home }) => home);
  const shifts = [
    ...[...kept, ...renamed.kept].flatMap(([was, is]) => shiftsOf(was, is)),
    ...renamed.added.flatMap((job) => shiftsOf(undefined, job)),
  ];
  const groups = groupBy(shifts, ({ job, name, change }) => [job.path, name, change].join('\0'));
  return [...groups.values()].flatMap((group): Contract[] => {
    if (!group[0]) return [];
    const { job, phrase, ...shift } = group[0];
    const jobs = `the ${group.length > 1 ? 'jobs' : 'job'} ${codes(group.map((it) => it.job.name))}`;
    const detail = phrase(`${jobs} of ${code(nameOf(job.path))}`);
    return [
      {
        ...shift,
        kind: 'permission',
        path: job.path,
        surface: 'internal',
        breaking: false,
        detail,
      },
    ];
  });
}
