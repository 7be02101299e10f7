import { groupBy, unique } from '../../collections.js';
import type { Edge } from '../../facts/architecture/schema.js';
import { escapeMermaid } from '../escape.js';

/** Mermaid refuses more edges or characters than this, and a diagram cannot raise the limits. */
const most = { edges: 500, characters: 49_000 };

interface Graph {
  files: { path: string; component?: string }[];
  edges: Edge[];
}

/** The graph of files or, where Mermaid could not draw that, of components. */
export function graphDiagram({ files, edges }: Graph): string {
  const whole = flowchart(edges);
  if (edges.length <= most.edges && whole.length <= most.characters) return whole;

  const componentOf = new Map(files.map(({ path, component }) => [path, component]));
  const between = edges
    .map(({ from, to }) => ({ from: componentOf.get(from) ?? '', to: componentOf.get(to) ?? '' }))
    .filter(({ from, to }) => from && to && from !== to);
  const merged = [...groupBy(between, ({ from, to }) => `${from}\0${to}`).values()]
    .sort((a, b) => b.length - a.length)
    .flatMap((group) => group.slice(0, 1));
  const shown = merged.slice(0, most.edges);
  const note = `%% ${edges.length} imports are too many to draw; these are ${shown.length} of the ${merged.length} between components.`;
  return `${flowchart(shown)}\n  ${note}`;
}

function flowchart(edges: Edge[]): string {
  const names = unique(edges.flatMap(({ from, to }) => [from, to]));
  const ids = new Map(names.map((name, index) => [name, `n${index}`]));
  return [
    'flowchart LR',
    ...names.map((name) => `  ${ids.get(name)}["${escapeMermaid(name)}"]`),
    ...edges.map(({ from, to }) => `  ${ids.get(from)} --> ${ids.get(to)}`),
  ].join('\n');
}
