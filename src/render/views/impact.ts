import { unique } from '../../collections.js';
import type { Architecture } from '../../facts/architecture/schema.js';
import { contractsIn, findingsOf } from '../../findings/findings.js';
import type { Report } from '../../report/schema.js';
import { componentGraph } from '../diagrams/components.js';
import { drawn, flowchart, flowchartView } from '../diagrams/flowchart.js';
import { graphOf, type GraphNode } from '../diagrams/graph.js';
import { capped } from '../evidence/capped.js';
import { concernsOf, isBreakage } from '../evidence/concerns.js';
import {
  contractView,
  isCapability,
  isExport,
  isUserFacing,
  namesOf,
  notableContracts,
} from '../evidence/contracts.js';
import { statedPurpose } from '../evidence/intent.js';
import { rollbackOf } from '../evidence/rollback.js';
import { changedComponents, neighboursOf, reachOf, shiftsOf } from '../evidence/structure.js';
import { tradeoffsOf } from '../evidence/tradeoffs.js';
import { fileNames } from '../file-names.js';
import type { DocumentOptions } from '../options.js';
import { questionsFor } from './frame.js';

export function impactView(report: Report, options: DocumentOptions) {
  const { architecture } = report;
  const reach = reachOf(architecture);
  const shared = {
    reach,
    radius: reach && !options.embedded && !options.alone ? fileNames(report).radius : undefined,
    breakages: capped(concernsOf(report).filter(isBreakage), 4),
    capabilities: capped(capabilitiesOf(report), 8),
  };
  if (options.audience === 'customer') return { ...shared, ...customerSections(report, options) };
  if (!architecture.architectural) return { ...shared, form: 'note' };
  return { ...shared, ...internalSections(report, options) };
}

function capabilitiesOf({ contracts, symbols }: Report) {
  return contracts
    .filter(isCapability)
    .toSorted((a, b) => Number(isExport(a)) - Number(isExport(b)))
    .slice(0, 200)
    .map((contract) => ({
      ...contractView(contract),
      doc: symbols.find(({ name, path }) => name === contract.name && path === contract.path)?.doc,
    }));
}

function internalSections(report: Report, options: DocumentOptions) {
  const { architecture, contracts, owners, likelihood, intent } = report;
  const graph = componentGraph(architecture);
  const tradeoffs = tradeoffsOf(report);
  const shifts = shiftsOf(architecture);
  function targetsOf(status: string): string[] {
    const edges = architecture.componentEdges.filter((edge) => edge.status === status);
    const gone = namesOf(architecture.components.filter((item) => item.status === 'removed'));
    return unique(edges.map((edge) => edge.to)).filter((name) => !gone.includes(name));
  }

  return {
    form: 'internal',
    gravest: tradeoffs.find((tradeoff) => 'contract' in tradeoff) ?? tradeoffs.at(-1),
    before: capped(formerNeighbours(architecture), 5),
    shifts: capped(shifts, 8),
    cycles: architecture.newCycles.slice(0, 3).map((files) => ({ kind: 'cycle', files })),
    prerequisites: {
      migrations: namesOf(contracts.filter(({ kind }) => kind === 'database')),
      settings: namesOf(
        contracts.filter(
          ({ kind, breaking }) => breaking && (kind === 'env' || kind === 'setting'),
        ),
      ),
      callers: namesOf(contractsIn(findingsOf(report, 'stale-use'))),
    },
    velocity: {
      coupled: targetsOf('added'),
      freed: targetsOf('removed'),
      hotspot: likelihood.hotspots[0],
    },
    owners: owners.map(({ owner }) => owner),
    rollback: rollbackOf(report),
    tradeoffs,
    diagrams: graph.nodes.length > 0 && { before: flowchart(graph, 'before'), ...drawn(graph) },
    questions: questionsFor({
      outcome: {
        'Business Context':
          !statedPurpose(intent) && !intent.pull?.issues.length && !options.prose?.sections.soWhat,
        'What This Enables': !contracts.some(isCapability),
      },
      alternatives: { Tradeoffs: tradeoffs.length === 0 },
    }),
  };
}

/** How the components that the change edits stood before it. */
function formerNeighbours(architecture: Architecture) {
  const former = architecture.componentEdges.filter((edge) => edge.status !== 'added');
  return changedComponents(architecture).map(({ name, status }) => ({
    name,
    existed: status !== 'added',
    ...neighboursOf(name, former),
  }));
}

/** Only what users of the product can see: no file, component or internal name. */
function customerSections(report: Report, options: DocumentOptions) {
  const visible = notableContracts(report).filter(isUserFacing);
  if (visible.length === 0) return { form: 'customer-note' };

  const added = visible.filter(isCapability);
  const product: GraphNode = {
    key: '',
    label: report.intent.pull?.repository.split('/').at(-1) ?? 'This release',
    status: 'focus',
  };
  const fanOut = graphOf(
    namesOf(added).map((name) => ({
      from: product,
      to: { key: `+${name}`, label: name, status: 'added' },
      status: 'added',
    })),
  );
  const isFramed = Boolean(options.prose?.sections.customer);
  return {
    form: 'customer',
    offered: namesOf(added),
    altered: namesOf(visible.filter(({ change }) => change === 'changed')),
    withdrawn: namesOf(visible.filter(({ change }) => change === 'removed')),
    actions: capped(
      visible.filter((contract) => contract.breaking),
      8,
    ),
    comparison: capped(visible, 12),
    fanOut: flowchartView(fanOut),
    questions: questionsFor({
      outcome: { 'Why This Matters': !statedPurpose(report.intent) && !isFramed },
      market: { 'New Users This Opens Up': true, 'New Partner Opportunities': true },
    }),
    subject: visible[0]?.name,
  };
}
