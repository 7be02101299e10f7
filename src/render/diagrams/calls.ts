import { groupBy, unique } from '../../collections.js';
import type { Call, ChangedSymbol, Signal } from '../../facts/code-schema.js';
import type { Contract } from '../../facts/contract-schema.js';
import { nameOf } from '../../text/paths.js';
import { fileLabel } from './labels.js';
import { graphOf, statusOf, type Graph, type GraphNode, type Link } from './graph.js';

/** Calls that the change left alone are drawn only while the diagram is small. */
const [mostCalls, mostWithContext] = [60, 7];

/** The whole report, or the part of it that belongs to one concept. */
export interface CodeScope {
  symbols: ChangedSymbol[];
  calls: Call[];
  contracts: Contract[];
  signals: Signal[];
}

export function symbolKey(symbol: { path: string; name: string }): string {
  return `${symbol.path}\0${symbol.name}`;
}

/** A long class name would push the method's own name out of a label. */
export function shortName(name: string): string {
  return name.length > 34 ? name.slice(name.lastIndexOf('.') + 1) : name;
}

export function handlerOf(route: Contract, symbols: ChangedSymbol[]): ChangedSymbol | undefined {
  return symbols.find(({ name, path }) => name === route.route?.handler && path === route.path);
}

/** Who calls whom. Calls that came or went are the last to be left out. */
export function callGraph(scope: CodeScope, known = scope.symbols): Graph {
  const changes = new Map(known.map((symbol) => [symbolKey(symbol), symbol.change]));

  const ends = scope.calls.flatMap(({ from, to }) => [from, to]);
  const pathsByName = groupBy(ends, (symbol) => symbol.name);
  const paths = unique(ends.map((symbol) => symbol.path));

  function nodeOf(symbol: Call['from']): GraphNode {
    const key = symbolKey(symbol);
    const isAmbiguous = (pathsByName.get(symbol.name) ?? []).some(
      ({ path }) => path !== symbol.path,
    );
    const name = shortName(symbol.name);
    const label = isAmbiguous ? `${name} (${fileLabel(symbol.path, paths)})` : name;
    return { key, label, status: statusOf(changes.get(key)) };
  }

  function interest(call: Call): number {
    return Number(call.status !== 'kept') * 2 + Number(changes.has(symbolKey(call.to)));
  }

  const entries = scope.contracts.flatMap((route): Link[] => {
    const handler = handlerOf(route, scope.symbols);
    if (!handler) return [];
    const from = { key: route.name, label: route.name, status: statusOf(route.change) };
    const status = route.change === 'changed' ? 'kept' : route.change;
    return [{ from, to: nodeOf(handler), status }];
  });
  const calls = scope.calls
    .toSorted((a, b) => interest(b) - interest(a))
    .filter((call, index) => index < (interest(call) > 0 ? mostCalls : mostWithContext))
    .map(({ from, to, status }) => ({ from: nodeOf(from), to: nodeOf(to), status }));
  const graph = graphOf([...entries.slice(0, 3), ...calls]);
  return { ...graph, partial: graph.partial || calls.length < scope.calls.length };
}

/** From each function, through the condition that it tests, to the error. */
export function failureGraph(errors: readonly Signal[]): Graph {
  const links = errors.flatMap((error, index): Link[] => {
    const label = error.symbol ?? nameOf(error.path);
    const from: GraphNode = { key: `${error.path}\0${label}`, label, status: 'focus' };
    const failure: GraphNode = {
      key: `error ${index}`,
      label: [error.name, error.text].filter(Boolean).join(': '),
      status: 'removed',
    };
    if (!error.condition) return [{ from, to: failure, status: 'kept' }];
    const test: GraphNode = {
      key: `condition ${index}`,
      label: error.condition,
      status: 'unchanged',
      asks: true,
    };
    return [
      { from, to: test, status: 'kept' },
      { from: test, to: failure, status: 'kept' },
    ];
  });
  return graphOf(links);
}
