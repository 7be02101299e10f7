import { unique } from '../../collections.js';
import type { ChangedSymbol, Signal } from '../../facts/code-schema.js';
import { migrationPaths } from '../../facts/contract-schema.js';
import { isBreak } from '../../findings/breaks.js';
import type { Report } from '../../report/schema.js';
import { symbolKey } from '../diagrams/calls.js';
import { contractView, isExport } from './contracts.js';

function testPaths({ files }: Report): Set<string> {
  return new Set(files.filter((file) => file.kind === 'test').map((file) => file.path));
}

/** The code of the product itself. A migration is better told by what it does to the database. */
export function productCode(report: Report) {
  const tests = testPaths(report);
  const migrations = migrationPaths(report.contracts);
  return {
    symbols: report.symbols.filter(({ path }) => !tests.has(path) && !migrations.has(path)),
    calls: report.calls.filter((call) => !tests.has(call.from.path)),
    signals: report.signals.filter((signal) => !tests.has(signal.path)),
    contracts: report.contracts,
  };
}

/**
 * Weightiest first: by the size of the edit, and whether others depend on it. A class that came or went stands for its methods; a changed method stands
 * for its class.
 */
export function mainSymbols(report: Report): ChangedSymbol[] {
  const { symbols } = productCode(report);
  const whole = new Set(symbols.filter(({ change }) => change !== 'changed').map(symbolKey));
  const owners = new Set(symbols.map(ownerKey));
  for (const contract of report.contracts) owners.delete(symbolKey(contract));
  const exposed = new Set(
    report.contracts
      .filter(
        (item) =>
          item.surface === 'public' ||
          (item.breaking && item.change === 'changed') ||
          isBreak(item),
      )
      .map(symbolKey),
  );

  function weight(symbol: ChangedSymbol): number {
    const isData = symbol.kind === 'constant' || symbol.kind === 'type';
    const size = symbol.bodyUnchanged ? 1 : symbol.added + symbol.deleted;
    const exposure = symbol.change === 'added' ? 1.8 : 3.5;
    const factor = (symbol.exported ? 1.3 : 1) * (exposed.has(symbolKey(symbol)) ? exposure : 1);
    return Math.sqrt(size) * factor * (isData ? 0.4 : 1);
  }

  return symbols
    .filter((symbol) => !whole.has(ownerKey(symbol)))
    .filter((symbol) => symbol.change !== 'changed' || !owners.has(symbolKey(symbol)))
    .sort((a, b) => weight(b) - weight(a));
}

export function isCallable({ kind }: ChangedSymbol): boolean {
  return kind === 'function' || kind === 'method';
}

function ownerKey({ kind, name, path }: ChangedSymbol): string {
  return kind === 'method' ? symbolKey({ path, name: name.replace(/\.[^.]*$/, '') }) : '';
}

export function signalsOf(report: Report, ...kinds: Signal['kind'][]): Signal[] {
  return productCode(report).signals.filter((signal) => kinds.includes(signal.kind));
}

/** A symbol with what it newly does. */
export function symbolView(symbol: ChangedSymbol, report: Report) {
  const key = symbolKey(symbol);
  const errors = report.signals.filter(
    ({ kind, path, symbol: name }) =>
      kind === 'error' && path === symbol.path && name === symbol.name,
  );
  const thrown = new Set(errors.map((error) => error.name));
  const callees = report.calls
    .filter((call) => symbolKey(call.from) === key && call.status !== 'removed')
    .map((call) => call.to.name);
  // Of a new function's calls, those into the repository say the most.
  const calls = symbol.change === 'added' ? unique(callees) : symbol.addedCalls;
  const contract = report.contracts.find(
    (item) => isExport(item) && item.change === symbol.change && symbolKey(item) === key,
  );
  const isResigned =
    symbol.change === 'changed' && !!symbol.before && symbol.before !== symbol.after;
  return {
    ...symbol,
    contract: contract && contractView(contract),
    hasNamesake: report.symbols.some(
      ({ name, path }) => name === symbol.name && path !== symbol.path,
    ),
    isResigned,
    signature: isResigned && (symbol.after ?? '').length <= 110 ? symbol.after : undefined,
    calls: calls.filter((name) => !thrown.has(name)),
    errors: errors.slice(0, 3),
  };
}
