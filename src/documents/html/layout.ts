import dagre from '@dagrejs/dagre';
import { truncate } from '../../text/phrases.js';
import { legendOf } from '../diagrams/flowchart.js';
import type { Graph } from '../diagrams/graph.js';
import { textWidth } from '../diagrams/text-width.js';
import { oneLine } from '../escape.js';

interface Point {
  x: number;
  y: number;
}

const nodeHeight = 38;

/** Positions for drawing a graph as SVG, so that the page needs no diagram library. */
export function layOut(graph: Graph, id: string) {
  // Dagre writes its results into the objects that it is given.
  const canvas = {
    rankdir: 'LR' as const,
    nodesep: 18,
    ranksep: 64,
    marginx: 16,
    marginy: 16,
    width: 0,
    height: 0,
  };
  const layout = new dagre.graphlib.Graph();
  layout.setGraph(canvas);
  const ids = new Map(graph.nodes.map((node, index) => [node.key, `n${index}`]));
  const boxes = graph.nodes.map((node, index) => {
    const text = truncate(oneLine(node.label), 40);
    const box = { width: textWidth(text, 13) + 32, height: nodeHeight, x: 0, y: 0 };
    layout.setNode(`n${index}`, box);
    return { node, text, box };
  });
  const routes = graph.edges.map((edge) => {
    const route = { points: [] as Point[] };
    layout.setEdge(ids.get(edge.from) ?? '', ids.get(edge.to) ?? '', route);
    return { edge, route };
  });
  dagre.layout(layout);

  return {
    id,
    width: Math.ceil(canvas.width),
    height: Math.ceil(canvas.height),
    partial: graph.partial,
    uses: legendOf(graph),
    nodes: boxes.map(({ node, text, box }) => ({
      label: node.label,
      status: node.status,
      text,
      x: Math.round(box.x),
      y: Math.round(box.y),
      left: Math.round(box.x - box.width / 2),
      top: Math.round(box.y - box.height / 2),
      width: box.width,
      height: box.height,
      corner: node.status === 'modified' ? nodeHeight / 2 : 5,
    })),
    edges: routes.map(({ edge, route }) => ({ status: edge.status, path: curve(route.points) })),
  };
}

function at({ x, y }: Point): string {
  return `${Math.round(x)},${Math.round(y)}`;
}

/** A line from the first point to the last that bends smoothly toward the others. */
function curve(points: Point[]): string {
  const steps = points.map((point, index) => {
    const next = points[index + 1];
    if (index === 0) return `M${at(point)}`;
    if (!next) return `L${at(point)}`;
    return `Q${at(point)} ${at({ x: (point.x + next.x) / 2, y: (point.y + next.y) / 2 })}`;
  });
  return steps.join(' ');
}
