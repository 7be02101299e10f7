import { unique } from '../../collections.js';
import type { Contract } from '../../facts/contract-schema.js';
import { contractsIn, findingsOf } from '../../findings/findings.js';
import type { Report } from '../../report/schema.js';
import { isCapability, namesOf } from './contracts.js';

/** The steps in the order they must run: a down migration is gone once the code is reverted. */
export function rollbackOf(report: Report) {
  const { contracts, change, intent, secrets, architecture } = report;

  function ofKind(...kinds: Contract['kind'][]): Contract[] {
    return kinds.flatMap((kind) => contracts.filter((contract) => contract.kind === kind));
  }

  const database = ofKind('database');
  const lost = namesOf(
    contractsIn(findingsOf(report, 'data-loss')).filter(({ kind }) => kind === 'database'),
  );
  const oneWay = pathsOf(database.filter((contract) => contract.reversible === false));
  const [offered, leaked] = [namesOf(contracts.filter(isCapability)), pathsOf(secrets)];
  const added = new Set(pathsOf(report.files.filter(({ status }) => status === 'added')));
  const steps = [
    { kind: 'announce', names: offered },
    { kind: 'migrate-down', names: pathsOf(database.filter(({ reversible }) => reversible)) },
    { kind: 'write-down', names: oneWay },
    { kind: 'restore-data', names: lost },
    {
      kind: 'restore-settings',
      names: namesOf(ofKind('env', 'setting').filter((contract) => contract.change === 'removed')),
    },
    { kind: 'revert', names: [change.label] },
    { kind: 'reinstall', names: namesOf(ofKind('dependency')) },
    { kind: 'redeploy', names: pathsOf(ofKind('infrastructure')) },
    { kind: 'rotate', names: leaked },
  ];
  return {
    steps: steps.filter((step) => step.names.length > 0),
    database: namesOf(database),
    lost,
    oneWay,
    leaked,
    offered,
    pullNumber: change.pullNumber,
    commits: change.headCommit ? intent.commits.length : 0,
    base: change.baseCommit?.slice(0, 7),
    head: change.headCommit?.slice(0, 7),
    isMerge: change.target === 'commit' && intent.commits.length > 1,
    tests: architecture.reachingTests.filter((path) => !added.has(path)),
  };
}

function pathsOf(items: readonly { path: string }[]): string[] {
  return unique(items.map((item) => item.path));
}
