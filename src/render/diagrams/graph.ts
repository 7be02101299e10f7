export type NodeStatus = 'added' | 'removed' | 'modified' | 'unchanged' | 'focus';

export interface GraphNode {
  /** Unique in the graph. It is never shown, and never reaches a diagram's source. */
  key: string;
  label: string;
  status: NodeStatus;
  /** Drawn as a decision. */
  asks?: boolean;
}

export interface GraphEdge {
  from: string;
  to: string;
  status: 'added' | 'removed' | 'kept';
}

/** What a diagram shows, whether Mermaid, SVG or ASCII draws it. */
export interface Graph {
  nodes: GraphNode[];
  edges: GraphEdge[];
  /** Whether anything was left out to keep it readable. */
  partial: boolean;
}

export interface Link {
  from: GraphNode;
  to: GraphNode;
  status: GraphEdge['status'];
}

export const mostNodes = 12;
const mostEdges = 16;

/** Takes links in order, passing over those that would make the graph too large. */
export function graphOf(links: readonly Link[]): Graph {
  const nodes = new Map<string, GraphNode>();
  const edges = new Map<string, GraphEdge>();
  let partial = false;
  for (const { from, to, status } of links) {
    const key = `${from.key}\0${to.key}`;
    if (from.key === to.key || edges.has(key)) continue;
    const fresh = [from, to].filter((node) => !nodes.has(node.key));
    if (nodes.size + fresh.length > mostNodes || edges.size >= mostEdges) {
      partial = true;
      continue;
    }
    for (const node of fresh) nodes.set(node.key, node);
    edges.set(key, { from: from.key, to: to.key, status });
  }
  return { nodes: [...nodes.values()], edges: [...edges.values()], partial };
}

export function statusOf(change: 'added' | 'removed' | 'changed' | undefined): NodeStatus {
  return change === 'changed' ? 'modified' : (change ?? 'unchanged');
}
