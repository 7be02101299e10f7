import dagre from '@dagrejs/dagre';
import { truncate } from '../../text/phrases.js';
import { legendOf } from '../diagrams/flowchart.js';
import type { Graph } from '../diagrams/graph.js';
import { textWidth } from '../diagrams/labels.js';
import { escapeLine } from '../escape.js';

interface Point {
  x: number;
  y: number;
}

interface Box extends Point {
  width: number;
}

interface LayoutGraph {
  setGraph: (canvas: object) => void;
  setNode: (id: string, box: Box) => void;
  setEdge: (from: string, to: string, route: { points: Point[] }) => void;
  node: (id: string) => Box;
}

/** Dagre's own typings do not resolve under Node's module rules. */
const engine = dagre as unknown as {
  graphlib: { Graph: new () => LayoutGraph };
  layout: (graph: LayoutGraph) => void;
};

const nodeHeight = 38;

/** Positions for drawing a graph as SVG, so that the page needs no diagram library. */
export function layOut(graph: Graph, id: string) {
  // Dagre writes its results into the objects that it is given.
  const canvas = {
    rankdir: 'LR' as const,
    nodesep: 24,
    ranksep: 72,
    marginx: 16,
    marginy: 16,
    width: 0,
    height: 0,
  };
  const layout = new engine.graphlib.Graph();
  layout.setGraph(canvas);
  const ids = new Map(graph.nodes.map((node, index) => [node.key, `n${index}`]));
  const boxes = graph.nodes.map((node, index) => {
    const text = truncate(escapeLine(node.label), 40);
    const box = { width: textWidth(text, 13) + 32, height: nodeHeight, x: 0, y: 0 };
    layout.setNode(`n${index}`, box);
    return { node, text, box };
  });
  const routes = graph.edges.map((edge) => {
    const route = { points: [] as Point[] };
    layout.setEdge(ids.get(edge.from) ?? '', ids.get(edge.to) ?? '', route);
    return { edge, route };
  });
  engine.layout(layout);

  function boxOf(key: string): Box {
    return layout.node(ids.get(key) ?? '');
  }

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
      corner: node.status === 'modified' ? 14 : 4,
    })),
    edges: routes.map(({ edge, route }) => ({
      status: edge.status,
      path: curve(route.points, boxOf(edge.from), boxOf(edge.to)),
    })),
  };
}

function at({ x, y }: Point): string {
  return `${Math.round(x)},${Math.round(y)}`;
}

/** Where an edge meets the side of a box that faces `toward`. Edges fan out a little, so that arrowheads stay apart. */
function port(box: Box, toward: Point): Point {
  const offset = Math.max(-8, Math.min(8, (toward.y - box.y) / 3));
  return { x: box.x + (Math.sign(toward.x - box.x) * box.width) / 2, y: box.y + offset };
}

/** A line that leaves and enters its boxes level, and passes through Dagre's bends between them. */
function curve(route: Point[], from: Box, to: Box): string {
  const inner = route.slice(1, -1);
  const [start, end] = [port(from, inner[0] ?? to), port(to, inner.at(-1) ?? from)];
  const points = [start, ...(inner.length > 1 ? inner : []), end];
  const steps = points.map((point, index) => {
    const last = points[index - 1];
    if (!last) return `M${at(point)}`;
    const x = (last.x + point.x) / 2;
    return `C${at({ x, y: last.y })} ${at({ x, y: point.y })} ${at(point)}`;
  });
  return steps.join(' ');
}
