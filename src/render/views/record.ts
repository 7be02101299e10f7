import type { Contract } from '../../facts/contract-schema.js';
import type { Report } from '../../report/schema.js';
import { failureGraph } from '../diagrams/calls.js';
import { componentGraph } from '../diagrams/components.js';
import { drawn, flowchartView } from '../diagrams/flowchart.js';
import { sequenceDiagram } from '../diagrams/sequence.js';
import { capped } from '../evidence/capped.js';
import { conceptView, splitConcepts } from '../evidence/concepts.js';
import { concernsOf, isBreakage } from '../evidence/concerns.js';
import {
  contractView,
  foldAlike,
  isExport,
  namesOf,
  notableContracts,
} from '../evidence/contracts.js';
import { edgeCasesOf } from '../evidence/edge-cases.js';
import { statedDecisions, statedPurpose, threadsOf } from '../evidence/intent.js';
import { testingOf } from '../evidence/overview.js';
import { rollbackOf } from '../evidence/rollback.js';
import { securityOf, threatsOf } from '../evidence/security.js';
import { changedComponents, reachOf, shiftsOf } from '../evidence/structure.js';
import { productCode, signalsOf } from '../evidence/symbols.js';
import { testView } from '../evidence/tests.js';
import { tradeoffsOf } from '../evidence/tradeoffs.js';
import type { DocumentOptions } from '../options.js';
import { simpleFlow } from './flow.js';
import { questionsFor } from './frame.js';

export function recordView(report: Report, options: DocumentOptions) {
  const level = options.level ?? report.risk.level;
  const light = lightSections(report, options);
  const standard = level === 'A' ? undefined : standardSections(report, options);
  const deep = level === 'C' ? deepSections(report) : undefined;
  const changesCode = report.files.some((file) => file.kind === 'source');

  function lacks<Sections extends object>(
    sections: Sections | undefined,
    key: keyof Sections,
  ): boolean {
    return sections !== undefined && !sections[key];
  }

  const questions = questionsFor({
    why: { Overview: !statedPurpose(report.intent) && !report.intent.pull?.issues.length },
    alternatives: {
      Decisions: !standard && light.decisions.length === 0,
      'Decisions & Trade-offs': !!standard && light.decisions.length === 0,
    },
    tests: { 'Test Notes': changesCode && !light.testing },
    failure: { 'Edge Cases': lacks(standard, 'edgeCases'), 'Failure Flow': lacks(deep, 'failure') },
    security: {
      'Security Notes': lacks(standard, 'security'),
      'Threat Model': lacks(deep, 'threats'),
    },
    monitoring: {
      'Operational Notes': !!standard && !standard.operations?.monitoring,
      'Observability Plan': lacks(deep, 'signals'),
    },
    missed: {
      'Test Notes': !changesCode && !light.testing,
      Architecture: lacks(standard, 'architecture'),
      'Sequence Diagram': lacks(standard, 'sequence'),
      'API Spec': lacks(standard, 'api'),
      'Future Improvements': lacks(standard, 'future'),
    },
  });
  return { level, ...light, standard, deep, questions };
}

function lightSections(report: Report, { embedded }: DocumentOptions) {
  const { main, others } = splitConcepts(report.concepts, 8);
  const flow = embedded ? undefined : simpleFlow(report);
  const tests = report.tests.filter((test) => test.change !== 'removed');
  return {
    files: capped(report.files, 40),
    concepts: main.map((concept) => conceptView(concept, report, 4)),
    otherConcepts: others,
    flow: flow && { ...drawn(flow.graph), arrow: flow.arrow },
    decisions: statedDecisions(report.intent),
    testing: testingOf(report),
    tests: capped(tests.map(testView), 8),
    removedTests: report.tests
      .filter((test) => test.change === 'removed')
      .map(({ title }) => title),
  };
}

function standardSections(report: Report, { embedded }: DocumentOptions) {
  return {
    architecture: architectureSection(report, embedded),
    sequence: sequenceDiagram(productCode(report)),
    api: apiSection(report),
    tradeoffs: tradeoffsOf(report),
    edgeCases: capped(edgeCasesOf(report), 8),
    security: securityOf(report),
    operations: operationsSection(report),
    future: futureSection(report),
  };
}

function architectureSection({ architecture }: Report, embedded = false) {
  const components = namesOf(changedComponents(architecture));
  if (components.length === 0) return undefined;
  return {
    components,
    shifts: capped(shiftsOf(architecture), 6),
    cycles: architecture.newCycles.slice(0, 3).map((files) => ({ kind: 'cycle', files })),
    reach: reachOf(architecture),
    diagram: embedded ? undefined : flowchartView(componentGraph(architecture)),
  };
}

function apiSection(report: Report) {
  const contracts = notableContracts(report).map(contractView);
  const routes = contracts
    .filter((contract) => contract.kind === 'route')
    .map((contract) => {
      const [, method, address] = /^([A-Z]+) (.*)$/.exec(contract.name) ?? [];
      return { ...contract, method, address: address ?? contract.name };
    });
  const exports = contracts.filter((contract) => isExport(contract) || contract.kind === 'flag');
  if (routes.length + exports.length === 0) return undefined;
  return { routes: capped(routes, 20), exports: capped(exports, 12) };
}

function operationsSection(report: Report) {
  function ofKind(...kinds: Contract['kind'][]) {
    const contracts = notableContracts(report);
    return capped(foldAlike(contracts.filter(({ kind }) => kinds.includes(kind))), 5);
  }

  const rows = {
    dependencies: ofKind('dependency'),
    environment: ofKind('env'),
    settings: ofKind('setting'),
    database: ofKind('database'),
    infrastructure: ofKind('infrastructure', 'permission'),
    monitoring: capped(signalsOf(report, 'metric', 'log'), 4),
  };
  return Object.values(rows).some(Boolean) ? rows : undefined;
}

function futureSection(report: Report) {
  const added = new Set(namesOf(report.contracts.filter(({ change }) => change === 'added')));
  const found = {
    todos: signalsOf(report, 'todo').slice(0, 6),
    threads: threadsOf(report.intent)
      .filter((thread) => !thread.resolved)
      .slice(0, 4),
    undocumented: namesOf(
      report.docs.alignment.filter(
        ({ name, status }) => status === 'undocumented' && added.has(name),
      ),
    ),
    outdated: namesOf(report.docs.alignment.filter(({ status }) => status === 'needs-update')),
  };
  return Object.values(found).some((items) => items.length > 0) ? found : undefined;
}

function deepSections(report: Report) {
  const errors = signalsOf(report, 'error');
  const threats = threatsOf(report);
  const tradeoffs = tradeoffsOf(report);
  const concerns = concernsOf(report);
  const failure = flowchartView(failureGraph(errors.slice(0, 4)));
  return {
    threats: threats.length > 0 ? threats : undefined,
    failure: failure && { ...failure, more: Math.max(0, errors.length - 4) },
    rollback: rollbackOf(report),
    signals: capped([...signalsOf(report, 'metric', 'log'), ...errors], 10),
    adr: {
      gains: tradeoffs.slice(0, 3),
      costs: tradeoffs.slice(-3),
      alternatives: statedDecisions(report.intent).filter((stated) => stated.namesAlternative),
      shifts: shiftsOf(report.architecture).slice(0, 3),
      breakages: concerns.filter(isBreakage).slice(0, 3),
      exposures: concerns.filter(({ kind }) => kind === 'secret' || kind === 'widens').slice(0, 3),
      operated: namesOf(
        report.contracts.filter(({ kind }) =>
          ['env', 'setting', 'database', 'infrastructure'].includes(kind),
        ),
      ),
      sensitive: threats.flatMap((threat) =>
        ['access', 'money', 'open-route'].includes(threat.kind) && 'names' in threat
          ? threat.names
          : [],
      ),
      dependencies: threats.flatMap((threat) => (threat.kind === 'dependency' ? threat.names : [])),
    },
  };
}
