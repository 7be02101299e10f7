import { sum } from '../collections.js';
import type { Concept } from '../facts/code-schema.js';
import type { Report } from '../report/schema.js';

export interface Part {
  name: string;
  files: string[];
  lines: number;
}

/** Fewer changed lines than this are not worth a pull request of their own. */
const leastLines = 10;

/** Each concept after those that it builds on, and otherwise in reading order. */
export function inBuildOrder(concepts: readonly Concept[]): Concept[] {
  const seen = new Set<Concept>();
  const ordered: Concept[] = [];
  function visit(concept: Concept | undefined): void {
    if (!concept || seen.has(concept)) return;
    seen.add(concept);
    for (const index of concept.dependsOn) visit(concepts[index]);
    ordered.push(concept);
  }
  concepts.forEach(visit);
  return ordered;
}

/** Concepts joined by what they build on, the largest group first. No group needs another. */
export function independentParts({ concepts, files }: Pick<Report, 'concepts' | 'files'>): Part[] {
  const sizes = new Map(
    files.map(({ path, kind, added, deleted }) => [
      path,
      kind === 'lock' || kind === 'generated' ? 0 : added + deleted,
    ]),
  );
  function linesOf(paths: readonly string[]): number {
    return sum(paths.map((path) => sizes.get(path) ?? 0));
  }

  let groups: Concept[][] = [];
  for (const concept of inBuildOrder(concepts)) {
    const needs = concept.dependsOn.map((index) => concepts[index]);
    const joined = groups.filter((group) => group.some((member) => needs.includes(member)));
    groups = [...groups.filter((group) => !joined.includes(group)), [...joined.flat(), concept]];
  }
  return groups
    .map((group) => {
      const [main] = group.toSorted((a, b) => linesOf(b.files) - linesOf(a.files));
      const paths = group.flatMap((concept) => concept.files);
      return { name: main?.name ?? '', files: paths, lines: linesOf(paths) };
    })
    .sort((a, b) => b.lines - a.lines);
}

/** The independent parts that change source, if two or more are large enough to stand alone. */
export function suggestSplit(report: Pick<Report, 'concepts' | 'files'>): Part[] | undefined {
  const source = new Set(report.files.filter((it) => it.kind === 'source').map(({ path }) => path));
  const parts = independentParts(report).filter(
    ({ files, lines }) => lines >= leastLines && files.some((path) => source.has(path)),
  );
  return parts.length > 1 ? parts : undefined;
}
