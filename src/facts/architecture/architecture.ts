import { compareText, groupBy, memoize, unique } from '../../collections.js';
import type { Snapshot } from '../../git/snapshot.js';
import type { ImportGraph } from '../../languages/import-graph.js';
import type { Architecture, Component, ComponentEdge, Edge } from './schema.js';
import type { Subject } from '../subject.js';
import type { ComponentOf } from './components.js';
import { findNewCycles } from './cycles.js';
import { findReach } from './reach.js';

export async function readArchitecture(
  subject: Subject,
  componentOf: ComponentOf,
): Promise<Architecture> {
  const { change, graphs } = subject;
  const renames = change.files.flatMap(({ oldPath, path }) =>
    oldPath ? [[oldPath, path] as const] : [],
  );
  const newPaths = new Map(renames);
  const oldPaths = new Map(renames.map(([oldPath, path]) => [path, oldPath]));
  function renamedFrom(path: string): string {
    return oldPaths.get(path) ?? path;
  }

  const newCycles = await findNewCycles(subject, renamedFrom);
  const reach = findReach(subject);
  const allEdges = compareComponentEdges(subject, componentOf);
  const components = describeComponents(subject, componentOf, reach.dependents, allEdges);
  const shown = new Set(components.map(({ name }) => name));
  const componentEdges = allEdges.filter(({ from, to }) => shown.has(from) && shown.has(to));
  const removedEdges = edgesOnlyIn(graphs.base, graphs.head, (path) => newPaths.get(path) ?? path);

  return {
    architectural:
      newCycles.length > 0 ||
      componentEdges.some(({ status }) => status !== 'kept') ||
      components.some(({ status }) => status === 'added' || status === 'removed'),
    addedEdges: edgesOnlyIn(graphs.head, graphs.base, renamedFrom),
    removedEdges,
    newCycles,
    components,
    componentEdges,
    brokenImports: removedEdges.filter((edge) => isLeftDangling(edge, subject)),
    ...reach,
  };
}

function edgesOnlyIn(
  graph: ImportGraph,
  other: ImportGraph,
  counterpart: (path: string) => string,
): Edge[] {
  const edges: Edge[] = [];
  for (const [from, targets] of graph.imports) {
    const others = other.imports.get(counterpart(from));
    for (const [index, { to, implicit }] of targets.entries()) {
      const wanted = counterpart(to);
      if (implicit || others?.[index]?.to === wanted || others?.some((edge) => edge.to === wanted))
        continue;
      edges.push({ from, to });
    }
  }
  return edges.sort(compareEdges);
}

function compareEdges(a: Edge, b: Edge): number {
  return compareText(a.from, b.from) || compareText(a.to, b.to);
}

/** The importer still holds the line that led to a file which is gone, and that line now leads nowhere. */
function isLeftDangling({ from, to }: Edge, { change, graphs }: Subject): boolean {
  // An untracked file may now stand in for a generated one.
  if (change.head.has(to) || !change.head.has(from) || change.kindOf(to) === 'generated')
    return false;
  return graphs.head
    .specifiersOf(from)
    .some(
      ({ specifier, names }) =>
        graphs.base.resolve(from, specifier, names).includes(to) &&
        graphs.head.resolve(from, specifier, names).length === 0,
    );
}

function componentEdgesOf(
  graph: ImportGraph,
  status: ComponentEdge['status'],
  { change }: Subject,
  componentOf: ComponentOf,
): Map<string, ComponentEdge> {
  const edges = new Map<string, ComponentEdge>();
  for (const [path, targets] of graph.imports) {
    if (change.kindOf(path) !== 'source') continue;
    const from = componentOf(path);
    for (const target of targets) {
      const to = componentOf(target.to);
      if (to === from || change.kindOf(target.to) !== 'source') continue;
      const key = `${from}\0${to}`;
      const edge = edges.get(key) ?? {
        from,
        to,
        status,
        imports: 0,
        example: { from: path, to: target.to },
        typeOnly: true,
      };
      edge.imports += 1;
      edge.typeOnly &&= target.timing === 'type';
      edges.set(key, edge);
    }
  }
  return edges;
}

function compareComponentEdges(subject: Subject, componentOf: ComponentOf): ComponentEdge[] {
  const edges = componentEdgesOf(subject.graphs.head, 'added', subject, componentOf);
  for (const [key, old] of componentEdgesOf(subject.graphs.base, 'removed', subject, componentOf)) {
    const current = edges.get(key);
    edges.set(key, current ? { ...current, status: 'kept' } : old);
  }
  return [...edges.values()].sort(compareEdges);
}

function describeComponents(
  { change }: Subject,
  componentOf: ComponentOf,
  dependents: Architecture['dependents'],
  edges: ComponentEdge[],
): Component[] {
  const paths = change.files
    .filter(({ kind }) => kind === 'source')
    .flatMap(({ path, oldPath }) =>
      oldPath && componentOf(oldPath) !== componentOf(path) ? [path, oldPath] : [path],
    );
  const changed = groupBy(paths, componentOf);
  const direct = groupBy(dependents.direct, componentOf);
  const transitive = groupBy(dependents.transitive, componentOf);
  const neighbours = edges
    .filter(({ from, to, status }) => status !== 'kept' || changed.has(from) || changed.has(to))
    .flatMap(({ from, to }) => [from, to]);
  const componentsIn = memoize(({ files }: Snapshot) => {
    const sources = [...files.keys()].filter((path) => change.kindOf(path) === 'source');
    return new Set(sources.map(componentOf));
  });

  function statusOf(name: string): Component['status'] {
    if (!changed.has(name)) return 'unchanged';
    if (!componentsIn(change.base).has(name)) return 'added';
    return componentsIn(change.head).has(name) ? 'modified' : 'removed';
  }

  const names = unique([...changed.keys(), ...direct.keys(), ...transitive.keys(), ...neighbours]);
  return names.map((name) => {
    const distance = [changed, direct, transitive].findIndex((ring) => ring.has(name));
    return {
      name,
      status: statusOf(name),
      files: changed.get(name) ?? [],
      distance: distance < 0 ? null : distance,
      dependents: (direct.get(name)?.length ?? 0) + (transitive.get(name)?.length ?? 0),
    };
  });
}
