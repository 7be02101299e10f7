import type { Architecture, Component, ComponentEdge } from '../../facts/architecture/schema.js';

type Neighbours = ReturnType<typeof neighboursOf>;

/** One way in which the structure differs. */
export type Shift =
  | ({ kind: 'component-added' | 'component-removed' } & Component & Neighbours)
  | ({ kind: 'edge-added' | 'edge-removed' } & ComponentEdge);

/** The edges of a component that came or went are told with that component. */
export function shiftsOf({ components, componentEdges }: Architecture): Shift[] {
  const moved = components.filter(({ status }) => status === 'added' || status === 'removed');
  const names = new Set(moved.map((component) => component.name));
  return [
    ...moved.map((component): Shift => ({
      ...component,
      ...neighboursOf(component.name, componentEdges),
      kind: component.status === 'added' ? 'component-added' : 'component-removed',
    })),
    ...componentEdges
      .filter(({ from, to, status }) => status !== 'kept' && !names.has(from) && !names.has(to))
      .map((edge): Shift => ({
        ...edge,
        kind: edge.status === 'added' ? 'edge-added' : 'edge-removed',
      })),
  ];
}

export function neighboursOf(name: string, edges: readonly ComponentEdge[]) {
  const heaviest = edges.toSorted((a, b) => b.imports - a.imports);
  return {
    uses: heaviest.filter((edge) => edge.from === name).map((edge) => edge.to),
    usedBy: heaviest.filter((edge) => edge.to === name).map((edge) => edge.from),
  };
}

/** The largest edit first. */
export function changedComponents({ components }: Architecture): Component[] {
  return components
    .filter((component) => component.status !== 'unchanged')
    .toSorted((a, b) => b.files.length - a.files.length);
}

/** The unchanged code that imports what changed; `undefined` when there is none. */
export function reachOf({ components, dependents }: Architecture) {
  if (dependents.direct.length === 0) return undefined;
  const reached = components
    .filter((component) => component.status === 'unchanged' && component.dependents > 0)
    .toSorted((a, b) => (a.distance ?? 2) - (b.distance ?? 2) || b.dependents - a.dependents);
  return { ...dependents, components: reached.map((component) => component.name) };
}

/** Where tests do not reach their code through imports, the lack of such an import says nothing. */
export function untestedOf({ untested, testsTraced }: Architecture): string[] {
  return testsTraced ? untested : [];
}
