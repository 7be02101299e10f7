import { unique } from '../../collections.js';
import type { Architecture, ComponentEdge } from '../../facts/architecture/schema.js';
import { graphOf, mostNodes, type Graph, type GraphNode } from './graph.js';

/** The components that the change rewires or edits, then their closest neighbours. */
export function componentGraph(
  { components, componentEdges }: Architecture,
  neighbours = 5,
): Graph {
  const nodeOf = nodesOf(components);
  const rewired = componentEdges.filter((edge) => edge.status !== 'kept');
  const kept = componentEdges
    .filter((edge) => edge.status === 'kept')
    .toSorted((a, b) => b.imports - a.imports);

  function named(...wanted: string[]): string[] {
    return components.filter(({ status }) => wanted.includes(status)).map(({ name }) => name);
  }

  const core = unique([
    ...rewired.flatMap(endsOf),
    ...named('added', 'removed'),
    ...named('modified'),
  ]);
  const changed = new Set(named('added', 'removed', 'modified'));
  const touching = kept.filter((edge) => changed.has(edge.from) || changed.has(edge.to));
  const shownCore = new Set(core.slice(0, mostNodes));
  const outer = unique(
    touching
      .filter((edge) => endsOf(edge).some((name) => shownCore.has(name) && changed.has(name)))
      .flatMap(endsOf),
  ).filter((name) => !shownCore.has(name));
  const shown = new Set([...shownCore, ...outer.slice(0, neighbours)].slice(0, mostNodes));

  function isShown(edge: ComponentEdge): boolean {
    return shown.has(edge.from) && shown.has(edge.to);
  }

  const edges = withContext(rewired.filter(isShown), touching.filter(isShown), shown.size + 3);
  const linked = new Set(edges.flatMap(endsOf));
  // An edited component with no edge adds nothing to a picture of dependencies.
  const drawn = [...shown].filter(
    (name) => linked.size === 0 || linked.has(name) || nodeOf(name).status !== 'modified',
  );
  return {
    nodes: drawn.map(nodeOf),
    edges: edges.map(({ from, to, status }) => ({ from, to, status })),
    partial: core.length > mostNodes || edges.length < rewired.length + touching.length,
  };
}

/** Only the dependencies that came or went, and a few that still tie the same components together. */
export function rewiringGraph({ components, componentEdges }: Architecture): Graph {
  const nodeOf = nodesOf(components);
  const rewired = componentEdges.filter((edge) => edge.status !== 'kept');
  const involved = new Set(rewired.flatMap(endsOf));
  const context = componentEdges
    .filter((edge) => edge.status === 'kept' && endsOf(edge).every((name) => involved.has(name)))
    .sort((a, b) => b.imports - a.imports)
    .slice(0, Math.max(0, 6 - rewired.length));

  const edges = [...rewired, ...context];
  return graphOf(
    edges.map(({ from, to, status }) => ({ from: nodeOf(from), to: nodeOf(to), status })),
  );
}

function nodesOf(components: Architecture['components']): (name: string) => GraphNode {
  const statuses = new Map(components.map(({ name, status }) => [name, status]));
  return (name) => ({ key: name, label: name, status: statuses.get(name) ?? 'unchanged' });
}

function endsOf(edge: ComponentEdge): string[] {
  return [edge.from, edge.to];
}

/** Every node gets an edge; beyond that, unchanged edges are added only while there is room. */
function withContext(rewired: ComponentEdge[], kept: ComponentEdge[], room: number) {
  const chosen = new Set(rewired);
  const linked = new Set(rewired.flatMap(endsOf));
  for (const edge of kept) {
    if (linked.has(edge.from) && linked.has(edge.to)) continue;
    chosen.add(edge);
    linked.add(edge.from).add(edge.to);
  }
  for (const edge of kept) {
    if (chosen.size < room) chosen.add(edge);
  }
  return [...chosen];
}
