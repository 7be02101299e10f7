import type { Report } from '../../report/schema.js';
import { callGraph, symbolKey } from '../diagrams/calls.js';
import { graphOf, statusOf, type Graph, type GraphNode, type Link } from '../diagrams/graph.js';
import { fileLabel } from '../diagrams/labels.js';
import { mainSymbols, productCode } from '../evidence/symbols.js';

const fileStatuses = {
  added: 'added',
  deleted: 'removed',
  modified: 'modified',
  renamed: 'modified',
} as const;

/** What an arrow stands for. */
export type Arrow = 'calls' | 'imports' | 'declares' | 'touches';

/** The most telling flow that the facts allow: calls, or else imports, or else what lies where. */
export function simpleFlow(report: Report): { graph: Graph; arrow: Arrow } | undefined {
  const candidates: [Arrow, () => Graph][] = [
    ['calls', () => callGraph(productCode(report))],
    ['imports', () => graphOf(importLinks(report))],
    ['declares', () => graphOf(declarationLinks(report))],
    ['touches', () => graphOf(conceptLinks(report))],
  ];
  for (const [arrow, build] of candidates) {
    const graph = build();
    if (graph.edges.length > 0) return { graph, arrow };
  }
  return undefined;
}

function fileNodes({ files }: Report): (path: string) => GraphNode {
  const statuses = new Map(files.map(({ path, status }) => [path, fileStatuses[status]]));
  const paths = files.slice(0, 200).map((file) => file.path);
  return (path) => ({
    key: path,
    label: fileLabel(path, paths),
    status: statuses.get(path) ?? 'unchanged',
  });
}

function importLinks(report: Report): Link[] {
  const nodeOf = fileNodes(report);
  const { addedEdges, removedEdges } = report.architecture;
  return [
    ...addedEdges.map((edge) => ({ ...edge, status: 'added' as const })),
    ...removedEdges.map((edge) => ({ ...edge, status: 'removed' as const })),
  ]
    .slice(0, 50)
    .map(({ from, to, status }) => ({ from: nodeOf(from), to: nodeOf(to), status }));
}

function declarationLinks(report: Report): Link[] {
  const nodeOf = fileNodes(report);
  return [...mainSymbols(report), ...report.contracts].slice(0, 50).map((item) => ({
    from: nodeOf(item.path),
    to: { key: symbolKey(item), label: item.name, status: statusOf(item.change) },
    status: 'kept',
  }));
}

function conceptLinks(report: Report): Link[] {
  const nodeOf = fileNodes(report);
  return report.concepts.slice(0, 12).flatMap((concept, index) =>
    concept.files.slice(0, 12).map((path): Link => ({
      from: { key: `\0${index}`, label: concept.name.replaceAll('`', ''), status: 'focus' },
      to: nodeOf(path),
      status: 'kept',
    })),
  );
}
