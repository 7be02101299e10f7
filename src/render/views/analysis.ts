import type { Concept } from '../../facts/code-schema.js';
import { breaksIn } from '../../findings/findings.js';
import type { Report } from '../../report/schema.js';
import { callGraph } from '../diagrams/calls.js';
import { classDiagram } from '../diagrams/classes.js';
import { drawn, flowchartView } from '../diagrams/flowchart.js';
import { graphOf, type GraphNode } from '../diagrams/graph.js';
import { sequenceDiagram } from '../diagrams/sequence.js';
import { capped } from '../evidence/capped.js';
import { conceptView, scopeOf, splitConcepts } from '../evidence/concepts.js';
import { concernsOf, isBreakage } from '../evidence/concerns.js';
import { namesOf } from '../evidence/contracts.js';
import { statedPurpose, threadsOf } from '../evidence/intent.js';
import { testingOf } from '../evidence/overview.js';
import { reachOf } from '../evidence/structure.js';
import { isCallable } from '../evidence/symbols.js';
import { exampleOf } from '../evidence/tests.js';
import type { DocumentOptions } from '../options.js';
import { simpleFlow } from './flow.js';
import { questionsFor } from './frame.js';

const riskNames = { A: 'Low', B: 'Medium', C: 'High' };

export function analysisView(report: Report, { embedded }: DocumentOptions) {
  const { main, others } = splitConcepts(report.concepts, embedded ? 4 : 8);
  const concepts = main
    .toSorted((a, b) => Number(b.shared) - Number(a.shared))
    .map((concept, index) => featureView(concept, report, index === 0));
  const isDrawn = concepts.some(({ flow, sequence, classes }) => flow ?? sequence ?? classes);
  const unexemplified = concepts
    .filter(({ example }) => !example)
    .flatMap(
      ({ symbols }) =>
        symbols.find((item) => isCallable(item) && item.change !== 'removed')?.name ?? [],
    );
  const threads = threadsOf(report.intent);
  return {
    concepts,
    features: concepts.filter(({ symbols, triggers }) => symbols.length + triggers.length > 0),
    otherConcepts: others,
    map: flowchartView(conceptGraph(report.concepts)),
    flow: isDrawn || embedded ? undefined : overallFlow(report),
    threads: capped(threads, 10),

    riskName: riskNames[report.risk.level],
    reach: reachOf(report.architecture),
    testing: testingOf(report),
    breakages: capped(concernsOf(report).filter(isBreakage), 5),
    unexemplified,
    questions: questionsFor({
      why: { Summary: !statedPurpose(report.intent) && !report.intent.pull?.issues.length },
      example: {
        'Usage example': unexemplified.length > 0,
        'Data walkthrough': unexemplified.length > 0,
      },
    }),
  };
}

function featureView(concept: Concept, report: Report, isFirst: boolean) {
  const scope = scopeOf(concept, report);
  // Calls that stayed as they were are worth a picture once, as context.
  const isRewired = scope.calls.some((call) => call.status !== 'kept');
  const drawable = isFirst || isRewired ? scope : { ...scope, calls: [] };
  const sequence = sequenceDiagram(drawable);
  // A sequence diagram earns its space only when the calls cross several files.
  const crossesFiles = (sequence?.participants ?? 0) >= 3;
  const types = scope.symbols.filter(({ kind }) => kind === 'class' || kind === 'type');
  const triggers = scope.contracts.filter(
    ({ kind, change }) =>
      ['route', 'flag', 'env', 'setting'].includes(kind) && change !== 'removed',
  );
  const view = conceptView(concept, report);
  return {
    ...view,
    sequence: crossesFiles ? sequence : undefined,
    flow: crossesFiles ? undefined : flowchartView(callGraph(drawable, report.symbols)),
    classes: classDiagram(scope.symbols),
    example: exampleOf(scope),
    triggers: namesOf(triggers),
    implementation: namesOf(view.symbols.filter(({ kind }) => kind !== 'type')),
    types: namesOf(types),
    breaks: namesOf(breaksIn({ ...report, contracts: scope.contracts })),
  };
}

function conceptGraph(concepts: readonly Concept[]) {
  const nodes = concepts.map((concept, index): GraphNode => ({
    key: String(index),
    label: concept.name.replaceAll('`', ''),
    status: concept.shared ? 'focus' : 'unchanged',
  }));
  const links = nodes.flatMap((from, index) =>
    (concepts[index]?.dependsOn ?? []).flatMap((other) => {
      const to = nodes[other];
      return to ? [{ from, to, status: 'kept' as const }] : [];
    }),
  );
  return graphOf(links.length > 1 ? links : []);
}

function overallFlow(report: Report) {
  const flow = simpleFlow(report);
  if (!flow || flow.arrow === 'touches' || flow.graph.edges.length < 2) return undefined;
  return { ...drawn(flow.graph), arrow: flow.arrow };
}
