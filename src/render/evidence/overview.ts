import { groupBy, sum, unique } from '../../collections.js';
import type { ChangedSymbol } from '../../facts/code-schema.js';
import { isBreak } from '../../findings/breaks.js';
import { breaksIn } from '../../findings/findings.js';
import type { Report } from '../../report/schema.js';
import { isCapability, isExport, namesOf, notableContracts } from './contracts.js';
import { isCallable, mainSymbols } from './symbols.js';
import { changedComponents, shiftsOf, untestedOf } from './structure.js';

/** The few facts that every document opens with. */
export function overviewOf(report: Report) {
  const { files, contracts, architecture } = report;
  const symbols = mainSymbols(report);

  const declared = notableContracts(report).filter((contract) => !isExport(contract));
  const named = [
    ...declared.filter(({ kind }) => kind === 'route' || kind === 'flag'),
    ...symbols,
    ...declared.filter(({ kind }) => kind !== 'route' && kind !== 'flag'),
  ];

  const owner = named.length === symbols.length ? soleOwner(symbols) : undefined;
  const edits = [...groupBy(named, (item) => item.change)];

  return {
    paths: files.map((file) => file.path),
    onlyKind: unique(files.map((file) => file.kind)).length === 1 ? files[0]?.kind : undefined,
    added: sum(files.map((file) => file.added)),
    deleted: sum(files.map((file) => file.deleted)),
    components: namesOf(changedComponents(architecture)),
    owner,
    edits: edits.map(([change, items]) => ({
      change,
      names: namesOf(items).map((name) => (owner ? name.slice(owner.length + 1) : name)),
    })),
    settled: namesOf(contracts.filter((contract) => contract.breaking && !isBreak(contract))),
    capabilities: namesOf(contracts.filter(isCapability)),
    breaking: namesOf(breaksIn(report)),
    shift: shiftsOf(architecture)[0],
  };
}

/** The class whose methods these all are, so that a sentence can name it once. */
function soleOwner(symbols: readonly ChangedSymbol[]): string | undefined {
  const owners = symbols.map(({ kind, name }) =>
    kind === 'method' ? /^(.+)\./.exec(name)?.[1] : undefined,
  );
  return symbols.length > 1 && unique(owners).length === 1 ? owners[0] : undefined;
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
    reaching: unique([...reaching.filter((path) => testFiles.includes(path)), ...reaching]),
    untested,
  };
}

/** The name that a question about the whole change should use. */
export function subjectOf(report: Report): string {
  const [largest] = report.files.toSorted((a, b) => b.added + b.deleted - a.added - a.deleted);
  const living = mainSymbols(report).filter((symbol) => symbol.change !== 'removed');
  return (living.find(isCallable) ?? living[0])?.name ?? largest?.path ?? report.change.label;
}
