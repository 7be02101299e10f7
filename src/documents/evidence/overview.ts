import { groupBy, sum, unique } from '../../collections.js';
import { isBreak } from '../../report/gate.js';
import type { Report } from '../../report/schema.js';
import { isCapability, isExport, namesOf, notableContracts } from './contracts.js';
import { mainSymbols } from './symbols.js';
import { changedComponents, shiftsOf, untestedOf } from './structure.js';

/** The few facts that every document opens with. */
export function overviewOf(report: Report) {
  const { files, contracts, architecture } = report;
  const symbols = mainSymbols(report);

  const declared = notableContracts(contracts).filter((contract) => !isExport(contract));
  const named = [
    ...declared.filter(({ kind }) => kind === 'route' || kind === 'flag'),
    ...symbols,
    ...declared.filter(({ kind }) => kind !== 'route' && kind !== 'flag'),
  ];

  const edits = [...groupBy(named, (item) => item.change)];

  return {
    paths: files.map((file) => file.path),
    onlyKind: unique(files.map((file) => file.kind)).length === 1 ? files[0]?.kind : undefined,
    added: sum(files.map((file) => file.added)),
    deleted: sum(files.map((file) => file.deleted)),
    components: namesOf(changedComponents(architecture)),
    edits: edits.map(([change, items]) => ({ change, names: namesOf(items) })),
    capabilities: namesOf(contracts.filter(isCapability)),
    breaking: namesOf(contracts.filter(isBreak)),
    shift: shiftsOf(architecture)[0],
  };
}

/** What is known of the tests. None of them was run. */
export function testingOf({ tests, files, architecture }: Report) {
  function thatWere(change: string): number {
    return tests.filter((test) => test.change === change).length;
  }

  const testFiles = files.filter((file) => file.kind === 'test').map((file) => file.path);
  const [reaching, untested] = [architecture.reachingTests, untestedOf(architecture)];
  if (tests.length + testFiles.length + reaching.length + untested.length === 0) return undefined;
  return {
    added: thatWere('added'),
    changed: thatWere('changed'),
    removed: thatWere('removed'),
    testFiles,
    reaching,
    untested,
  };
}

/** The name that a question about the whole change should use. */
export function subjectOf(report: Report): string {
  const [largest] = report.files.toSorted((a, b) => b.added + b.deleted - a.added - a.deleted);
  const living = mainSymbols(report).find((symbol) => symbol.change !== 'removed');
  return living?.name ?? largest?.path ?? report.change.label;
}
