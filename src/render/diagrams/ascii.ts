import { groupBy, unique } from '../../collections.js';
import { truncate } from '../../text/phrases.js';
import { escapeLine } from '../escape.js';
import type { Graph, GraphEdge } from './graph.js';

const mostSources = 4;
const notes = { added: '  (new)', removed: '  (gone)', kept: '' };

/** One small fan for each node whose outgoing edges changed; `undefined` when none did. */
export function asciiDiagram(graph: Graph): string | undefined {
  const labels = new Map(graph.nodes.map((node) => [node.key, asciiLabel(node.label)]));
  const rewired = unique(
    graph.edges.filter((edge) => edge.status !== 'kept').map((edge) => edge.from),
  );
  const edgesFrom = groupBy(graph.edges, (edge) => edge.from);

  function fan(source: string, edges: GraphEdge[]): string {
    const lines = edges.map((edge, index) => {
      const lead = index === 0 ? `${source} -` : ' '.repeat(source.length + 2);
      const joint = edges.length > 1 ? '+' : '';
      return `${lead}${joint}-> ${labels.get(edge.to)}${notes[edge.status]}`;
    });
    return lines.join('\n');
  }

  const fans = rewired
    .slice(0, mostSources)
    .map((key) => fan(labels.get(key) ?? '', edgesFrom.get(key) ?? []));
  return fans.length > 0 ? fans.join('\n\n') : undefined;
}

function asciiLabel(label: string): string {
  return truncate(escapeLine(label), 48).replace(/…$/, '...');
}
