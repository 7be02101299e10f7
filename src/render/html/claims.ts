import { groupBy } from '../../collections.js';
import type { Concept } from '../../facts/code-schema.js';
import type { Report } from '../../report/schema.js';
import { callGraph, failureGraph } from '../diagrams/calls.js';
import { componentGraph } from '../diagrams/components.js';
import type { Graph } from '../diagrams/graph.js';
import { conceptView, scopeOf } from '../evidence/concepts.js';
import { statedPurpose } from '../evidence/intent.js';
import { overviewOf } from '../evidence/overview.js';
import { reachOf, shiftsOf, untestedOf } from '../evidence/structure.js';
import { signalsOf } from '../evidence/symbols.js';
import { testView } from '../evidence/tests.js';
import { figuresOf } from './figures.js';
import { filesAt, Ledger, placeOf, quotedFrom, type Claim, type Source } from './ledger.js';
import { decisionLog, reentryNotes, reviewCards, shiftSources } from './review.js';

/** Later concepts still show their diffs. */
const mostExplained = 12;

/** All that the HTML report asserts, section by section, and the facts behind it. */
export function claimsOf(report: Report) {
  const ledger = new Ledger();
  const purpose = statedPurpose(report.intent);
  const figures = figuresOf(report);
  const sections = {
    summary: ledger.cite('summary', overviewOf(report), [{ from: 'diff' }]),
    purpose: purpose && ledger.cite('quote', purpose, quotedFrom(purpose)),
    figures: { ...figures, fact: ledger.cite('figures', figures, [{ from: 'diff' }]) },
    score: ledger.cite('score', report.risk, [{ from: 'risk rubric' }]),
    structure: structureClaims(report, ledger),
    concepts: report.concepts
      .slice(0, mostExplained)
      .map((item) => conceptClaims(item, report, ledger)),
    flows: flowClaims(report, ledger),
    tests: testClaims(report, ledger),
    review: reviewCards(report, ledger),
    decisions: decisionLog(report, ledger),
    reentry: reentryNotes(report, ledger),
  };
  return { ...sections, facts: ledger.facts, breaks: ledger.breaks };
}

function citeGraph(graph: Graph, verb: string, sources: Source[], ledger: Ledger): Claim {
  const labels = new Map(graph.nodes.map((node) => [node.key, node.label]));
  const edges = graph.edges.map((edge) => ({
    from: labels.get(edge.from),
    to: labels.get(edge.to),
    status: edge.status,
  }));
  return ledger.cite('graph', { verb, edges, nodes: [...labels.values()] }, sources);
}

function structureClaims({ architecture }: Report, ledger: Ledger) {
  const graph = componentGraph(architecture, 7);
  const reach = reachOf(architecture);
  return {
    graph,
    fact: graph.nodes.length > 0 && citeGraph(graph, 'imports', [{ from: 'import graph' }], ledger),
    points: [
      ...shiftsOf(architecture)
        .slice(0, 8)
        .map((shift) => ledger.cite('shift', shift, shiftSources(shift))),
      ...(reach ? [ledger.cite('reach', reach, filesAt(reach.direct))] : []),
    ],
  };
}

function conceptClaims(concept: Concept, report: Report, ledger: Ledger): Claim[] {
  const { symbols, contracts } = conceptView(concept, report);
  return [
    ...symbols.map((symbol) => ledger.citeAt('symbol', symbol)),
    ...(contracts?.items ?? []).map((item) => ledger.citeAt('contract', item)),
  ];
}

function flowClaims(report: Report, ledger: Ledger) {
  const calls = report.concepts
    .slice(0, mostExplained)
    .map((concept) => ({ name: concept.name, scope: scopeOf(concept, report) }))
    .map((flow) => ({ ...flow, graph: callGraph(flow.scope, report.symbols) }))
    .filter(({ graph }) => graph.edges.length > 0)
    .slice(0, 4)
    .map(({ name, scope, graph }) => ({
      name,
      graph,
      fact: citeGraph(graph, 'calls', scope.symbols.map(placeOf), ledger),
    }));
  const errors = signalsOf(report, 'error').slice(0, 4);
  const facts = errors.map((error) => ledger.citeAt('signal', error));
  return { calls, failure: { graph: failureGraph(errors), facts } };
}

function testClaims({ files, tests, architecture }: Report, ledger: Ledger) {
  const byFile = groupBy(tests, (test) => test.path);
  // Rust keeps tests in source files, so a file with a changed test is listed whatever its kind.
  const changed = files.filter(({ kind, path }) => kind === 'test' || byFile.has(path));
  const rows = changed.slice(0, 30).map(({ path, status }) => {
    const cases = byFile.get(path) ?? [];
    return {
      path,
      status,
      cases: cases.slice(0, 5).map((test) => ledger.citeAt('test', testView(test))),
      more: Math.max(0, cases.length - 5),
    };
  });
  const listed = new Set(files.map((file) => file.path));
  const paths = architecture.reachingTests.filter((path) => !listed.has(path));
  const untested = untestedOf(architecture);
  return {
    rows,
    more: changed.length - rows.length,
    reaching:
      paths.length > 0 && ledger.cite('review', { kind: 'reaching', paths }, filesAt(paths)),
    gap: untested.length > 0 && ledger.cite('untested', untested, filesAt(untested)),
  };
}
