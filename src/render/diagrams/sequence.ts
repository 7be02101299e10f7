import { groupBy, unique } from '../../collections.js';
import type { Call } from '../../facts/code-schema.js';
import { handlerOf, shortName, symbolKey, type CodeScope } from './calls.js';
import { fileLabel } from './labels.js';
import { mermaidLabel } from './flowchart.js';

const mostMessages = 10;

/** The calls that follow from the changed function which leads to the most, in source order. */
export function sequenceDiagram(scope: CodeScope) {
  const live = scope.calls.filter((call) => call.status !== 'removed');
  const callsFrom = groupBy(live, (call) => symbolKey(call.from));
  const [trace] = [...callsFrom.keys()]
    .map((key) => follow(key, callsFrom, new Set()))
    .toSorted((a, b) => weight(b) - weight(a));
  const root = trace?.[0]?.from;
  if (!trace || !root) return undefined;

  const changed = new Set(scope.symbols.map(symbolKey));
  const telling = trace.filter(
    (call) => call.status === 'added' || changed.has(symbolKey(call.to)),
  );
  const isCrowded = trace.length > mostMessages && telling.length > 2;
  const shown = (isCrowded ? telling : trace).slice(0, mostMessages);
  const paths = unique([root.path, ...shown.flatMap(({ from, to }) => [from.path, to.path])]);
  const route = scope.contracts.find((contract) => {
    const handler = contract.change !== 'removed' && handlerOf(contract, scope.symbols);
    return handler && symbolKey(handler) === symbolKey(root);
  });

  function message({ from, to, status }: Call): string {
    const label = mermaidLabel(shortName(to.name)) + (status === 'added' ? ' (new call)' : '');
    return `p${paths.indexOf(from.path)}->>p${paths.indexOf(to.path)}: ${label}`;
  }

  const lines = [
    'sequenceDiagram',
    'actor caller as Caller',
    ...paths.map(
      (path, index) => `participant p${index} as ${mermaidLabel(fileLabel(path, paths))}`,
    ),
    `caller->>p0: ${mermaidLabel(route?.name ?? shortName(root.name))}`,
    ...shown.map(message),
  ];
  return {
    source: lines.join('\n  '),
    root: root.name,
    participants: paths.length,
    partial: shown.length < trace.length,
  };
}

function follow(key: string, callsFrom: Map<string, Call[]>, seen: Set<string>): Call[] {
  if (seen.has(key) || seen.size > mostMessages) return [];
  seen.add(key);
  return (callsFrom.get(key) ?? []).flatMap((call) => [
    call,
    ...follow(symbolKey(call.to), callsFrom, seen),
  ]);
}

function weight(trace: Call[]): number {
  const shown = trace.slice(0, mostMessages);
  return shown.length + 3 * shown.filter((call) => call.status === 'added').length;
}
