import { append, memoize } from '../../collections.js';
import type { ImportGraph } from '../../languages/import-graph.js';
import { importLanguageOf } from '../../languages/languages.js';
import type { Parses } from '../../languages/parses.js';
import type { Sources } from '../../languages/sources.js';
import type { Edge } from './schema.js';
import type { Subject } from '../subject.js';

/** One tangle yields many cycles, and a few name it well enough. */
const mostCycles = 10;

/**
 * Cycles of load-time imports that the change closes. An import between files that already led to
 * each other closes none: that tangle is old.
 */
export async function findNewCycles(
  subject: Subject,
  renamedFrom: (path: string) => string,
): Promise<string[][]> {
  const { change, graphs, sources } = subject;
  const before = runtimeView(graphs.base, sources.base, subject.parses);
  const after = runtimeView(graphs.head, sources.head, subject.parses);
  const edited = new Set(change.files.map((file) => file.path));
  const cycles: string[][] = [];

  for (const [from, edges] of graphs.head.imports) {
    const oldFrom = renamedFrom(from);
    const old = graphs.base.imports.get(oldFrom);
    for (const { to, timing } of edges) {
      if (timing !== 'load') continue;
      const oldTo = renamedFrom(to);
      const existed = old?.some((edge) => edge.timing === 'load' && edge.to === oldTo);
      // An edit can also turn an import that was used only for types into a real one.
      if (existed && !(edited.has(from) && isTypeScript(from))) continue;
      if (change.kindOf(from) !== 'source' || !importLanguageOf(from)?.cyclesMatter) continue;
      if (cycles.some((cycle) => cycle.includes(from) && cycle.includes(to))) continue;
      if (!after.mayLead(to, from)) continue;

      if (existed && (await before.runs({ from: oldFrom, to: oldTo }))) continue;
      const way = (await after.runs({ from, to })) && (await after.route(to, from));
      if (!way || ((await before.route(oldFrom, oldTo)) && (await before.route(oldTo, oldFrom))))
        continue;
      if (cycles.push([from, ...way.slice(0, -1)]) === mostCycles) return cycles;
    }
  }
  return cycles;
}

function isTypeScript(path: string): boolean {
  return /\.[cm]?tsx?$/.test(path);
}

function runtimeView(graph: ImportGraph, sources: Sources, parses: Parses) {
  const dropped = new Map<string, Set<string>>();

  const dropElided = memoize(async (path: string): Promise<void> => {
    if (!isTypeScript(path)) return;
    try {
      const elided = (await parses.views(sources, path)).elided?.() ?? [];
      dropped.set(path, new Set([...elided].flatMap((it) => graph.resolve(path, it))));
    } catch {
      // A file that does not parse keeps all its imports.
    }
  });

  function targetsOf(path: string): string[] {
    const edges = graph.imports.get(path) ?? [];
    return edges
      .filter(({ to, timing }) => timing === 'load' && !dropped.get(path)?.has(to))
      .map(({ to }) => to);
  }

  function search(from: string, to: string): string[] | undefined {
    const cameFrom = new Map<string, string | undefined>([[from, undefined]]);
    for (const path of cameFrom.keys()) {
      if (path === to) break;
      for (const next of targetsOf(path)) if (!cameFrom.has(next)) cameFrom.set(next, path);
    }
    if (!cameFrom.has(to)) return undefined;
    const way: string[] = [];
    for (let path: string | undefined = to; path !== undefined; path = cameFrom.get(path))
      way.unshift(path);
    return way;
  }

  async function runs({ from, to }: Edge): Promise<boolean> {
    await dropElided(from);
    return !dropped.get(from)?.has(to);
  }

  /** The shortest way along imports that survive compilation, both ends included. */
  async function route(from: string, to: string): Promise<string[] | undefined> {
    for (let way = search(from, to); way; way = search(from, to)) {
      const steps = way.slice(1).map((next, index) => runs({ from: way[index] ?? '', to: next }));
      if ((await Promise.all(steps)).every(Boolean)) return way;
    }
    return undefined;
  }

  let tangles: Map<string, number> | undefined;
  /** Whether a way could exist, judged without parsing anything. */
  function mayLead(from: string, to: string): boolean {
    tangles ??= findTangles(graph, targetsOf);
    return tangles.get(from) === tangles.get(to);
  }

  return { mayLead, runs, route };
}

/** Numbers the strongly connected components (Kosaraju), without recursion: import chains get long. */
function findTangles(
  graph: ImportGraph,
  targetsOf: (path: string) => string[],
): Map<string, number> {
  const finished: string[] = [];
  const seen = new Set<string>();
  const importers = new Map<string, string[]>();
  const stack = [{ path: '', next: [...graph.imports.keys()] }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const path = top.next.pop();
    if (path === undefined) {
      finished.push(top.path);
      stack.pop();
    } else if (!seen.has(path)) {
      seen.add(path);
      const next = targetsOf(path);
      for (const target of next) append(importers, target, path);
      stack.push({ path, next });
    }
  }

  const tangles = new Map<string, number>();
  for (const [index, start] of finished.reverse().entries()) {
    const pending = [start];
    for (const path of pending) {
      if (tangles.has(path)) continue;
      tangles.set(path, index);
      for (const importer of importers.get(path) ?? []) pending.push(importer);
    }
  }
  return tangles;
}
