import type { Concept, TestCase } from '../../facts/code-schema.js';
import { isBreak } from '../../findings/breaks.js';
import type { Report } from '../../report/schema.js';
import { symbolKey, type CodeScope } from '../diagrams/calls.js';
import { capped } from './capped.js';
import { foldAlike, isExport, namesOf, notableContracts } from './contracts.js';
import { snippetView } from './snippets.js';
import { mainSymbols, productCode, symbolView } from './symbols.js';

/** The facts of the report that lie in one concept's files. */
export function scopeOf(concept: Concept, report: Report): CodeScope & { tests: TestCase[] } {
  const files = new Set(concept.files);
  const code = productCode(report);
  return {
    symbols: code.symbols.filter(({ path }) => files.has(path)),
    calls: code.calls.filter(({ from }) => files.has(from.path)),
    contracts: code.contracts.filter(({ path }) => files.has(path)),
    signals: code.signals.filter(({ path }) => files.has(path)),
    tests: report.tests.filter(({ path, change }) => files.has(path) && change !== 'removed'),
  };
}

export function conceptView(concept: Concept, report: Report, most = 5) {
  const scope = scopeOf(concept, report);
  const symbols = mainSymbols({ ...report, symbols: scope.symbols });
  const shown = symbols.slice(0, most);
  // A symbol's own line tells of its contract, and a break is the only reason to repeat a name.
  const told = new Set(shown.map(symbolKey));
  const named = new Set(symbols.map(({ name }) => name));
  const contracts = notableContracts({ ...report, contracts: scope.contracts }).filter(
    (item) =>
      !isExport(item) ||
      (!told.has(symbolKey(item)) && (isBreak(item) || !named.has(item.renamedTo ?? item.name))),
  );
  const folded = foldAlike(contracts);
  const index = report.concepts.indexOf(concept);
  const tests = new Set(concept.tests);
  const own = new Set(concept.files.filter((path) => !tests.has(path)));
  const files = report.files.filter(({ path }) => (own.size > 0 ? own : tests).has(path));
  return {
    name: concept.name,
    role: concept.role,
    shared: concept.shared,
    // Files are named only where nothing inside them can be.
    files: shown.length + contracts.length === 0 ? capped(files, most) : undefined,
    symbols: shown.map((symbol) => symbolView(symbol, report)),
    otherSymbols: namesOf(symbols.slice(most)).filter((name) => !namesOf(shown).includes(name)),
    contracts: capped(folded, most),
    otherContracts: folded.slice(most).flatMap(({ names }) => names),
    snippet: concept.snippet && snippetView(concept.snippet),
    buildsOn: concept.dependsOn.flatMap((other) => report.concepts[other]?.name ?? []),
    supports: namesOf(report.concepts.filter((other) => other.dependsOn.includes(index))),
  };
}

/** The concepts that get a section each, still in reading order, and the names of the rest. */
export function splitConcepts(concepts: readonly Concept[], most: number) {
  const ranked = concepts.toSorted(
    (a, b) => Number(b.symbols.length > 0) - Number(a.symbols.length > 0),
  );
  const chosen = new Set(ranked.slice(0, most));
  return {
    main: concepts.filter((concept) => chosen.has(concept)),
    others: namesOf(concepts.filter((concept) => !chosen.has(concept))),
  };
}
