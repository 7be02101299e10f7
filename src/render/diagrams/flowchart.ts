import { groupBy } from '../../collections.js';
import { truncate } from '../../text/phrases.js';
import { escapeMermaid } from '../escape.js';
import type { Graph, GraphEdge, GraphNode, NodeStatus } from './graph.js';

type Look = NodeStatus | 'absent';

/** Each colour comes with a border or a shape, for readers who cannot tell the colours apart. */
export const looks: Record<Look, string> = {
  added: 'fill:#C8E6C9,stroke:#2E7D32,stroke-width:3px,color:#1B5E20',
  removed: 'fill:#FFCDD2,stroke:#C62828,stroke-width:2px,stroke-dasharray:5 5,color:#B71C1C',
  modified: 'fill:#FFF3E0,stroke:#E65100,stroke-width:2px,color:#BF360C',
  unchanged: 'fill:#FAFAFA,stroke:#BDBDBD,stroke-width:1px,color:#616161',
  focus: 'fill:#E3F2FD,stroke:#1565C0,stroke-width:3px,color:#0D47A1',
  absent: 'fill:none,stroke:none,color:transparent',
};

const arrows = { added: '==>', removed: '-.->', kept: '-->' };
const arrowColours = { added: '#2E7D32', removed: '#C62828' };

export function mermaidLabel(text: string): string {
  return escapeMermaid(truncate(text, 80));
}

/**
 * The `before` side holds every node and edge of the `after` side, in the same order, and hides
 * those that do not exist yet. That is what gives the two the same layout.
 */
export function flowchart(graph: Graph, side: 'before' | 'after' = 'after'): string {
  const ids = new Map(graph.nodes.map((node, index) => [node.key, `n${index}`]));
  const lines = [
    ...graph.nodes.map((node) => `${ids.get(node.key)}${shapeOf(node)}`),
    ...graph.edges.map(
      (edge) => `${ids.get(edge.from)} ${arrowOf(edge, side)} ${ids.get(edge.to)}`,
    ),
  ];
  for (const [look, nodes] of groupBy(graph.nodes, (node) => lookOf(node, side))) {
    const members = nodes.map((node) => ids.get(node.key));
    lines.push(`classDef ${look} ${looks[look]}`, `class ${members.join(',')} ${look}`);
  }
  for (const [status, colour] of side === 'after' ? Object.entries(arrowColours) : []) {
    const indexes = graph.edges.flatMap((edge, index) => (edge.status === status ? [index] : []));
    if (indexes.length > 0) lines.push(`linkStyle ${indexes.join(',')} stroke:${colour}`);
  }
  return ['flowchart LR', ...lines].join('\n  ');
}

function shapeOf(node: GraphNode): string {
  const escaped = mermaidLabel(node.label);
  // A colon is harmless in quotes, unless Mermaid can take it for a style, an icon or an address.
  const isDelicate = /style|classDef|:::|:fa-|:\/\//i.test(node.label);
  const label = `"${isDelicate ? escaped : escaped.replaceAll('#58;', ':')}"`;
  if (node.asks) return `{{${label}}}`;
  return node.status === 'modified' ? `([${label}])` : `[${label}]`;
}

function lookOf(node: GraphNode, side: 'before' | 'after'): Look {
  if (side === 'after') return node.status;
  return node.status === 'added' ? 'absent' : 'unchanged';
}

function arrowOf(edge: GraphEdge, side: 'before' | 'after'): string {
  if (side === 'after') return arrows[edge.status];
  return edge.status === 'added' ? '~~~' : arrows.kept;
}

/** `undefined` for a graph with no edge, which a sentence says better. */
export function flowchartView(graph: Graph) {
  return graph.edges.length > 0 ? drawn(graph) : undefined;
}

export function drawn(graph: Graph) {
  return { source: flowchart(graph), partial: graph.partial, uses: legendOf(graph) };
}

/** What its legend has to explain. */
export function legendOf(graph: Graph) {
  return {
    ...Object.fromEntries(graph.nodes.map((node) => [node.status, true])),
    addedEdge: graph.edges.some((edge) => edge.status === 'added'),
    removedEdge: graph.edges.some((edge) => edge.status === 'removed'),
  };
}
