import type { Contract } from '../../facts/contract-schema.js';
import { isBreak } from '../../findings/breaks.js';
import type { Report } from '../../report/schema.js';
import { asciiDiagram } from '../diagrams/ascii.js';
import { callGraph } from '../diagrams/calls.js';
import { rewiringGraph } from '../diagrams/components.js';
import { capped } from '../evidence/capped.js';
import { conceptView, scopeOf, splitConcepts } from '../evidence/concepts.js';
import { concernsOf } from '../evidence/concerns.js';
import { foldAlike, isUserFacing, namesOf, notableContracts } from '../evidence/contracts.js';
import { statedDecisions, statedPurpose } from '../evidence/intent.js';
import { reachOf, shiftsOf, untestedOf } from '../evidence/structure.js';
import { mainSymbols, symbolView } from '../evidence/symbols.js';
import { exampleOf } from '../evidence/tests.js';
import type { DocumentOptions } from '../options.js';
import { questionsFor } from './frame.js';

export function explanationView(report: Report, { embedded }: DocumentOptions) {
  const { architecture, intent } = report;
  const { main, others } = splitConcepts(report.concepts, embedded ? 4 : 6);
  const concepts = main.map((concept) => {
    const scope = scopeOf(concept, report);
    const graph = callGraph(scope, report.symbols);
    return {
      ...conceptView(concept, report, 3),
      diagram: graph.edges.length > 1 ? asciiDiagram(graph) : undefined,
      example: exampleOf(scope),
    };
  });

  const purpose = statedPurpose(intent);
  const ideas = {
    shifts: shiftsOf(architecture).slice(0, 3),
    shared: concepts.filter((concept) => concept.shared),
    decisions: statedDecisions(intent).filter(({ text }) => !purpose?.text.includes(text)),
  };
  const [centre] = mainSymbols(report);
  const concerns = concernsOf(report).filter(({ kind }) => kind !== 'breaking');
  const contracts = notableContracts(report);
  const untested = untestedOf(architecture);

  function namesWhere(holds: (contract: Contract) => boolean): string[] | undefined {
    return contracts.some(holds) ? namesOf(contracts.filter(holds)) : undefined;
  }

  const implications = {
    contracts: capped(
      foldAlike(contracts)
        .filter(
          (contract) => contract.staleCount === 0 && !contract.destructive && !contract.widens,
        )
        .filter((contract) => isBreak(contract) || asksForAction(contract)),
      5,
    ),
    migrated: namesWhere(({ kind }) => kind === 'database'),
    installed: namesWhere(({ kind, development }) => kind === 'dependency' && !development),
    reach: reachOf(architecture),
    untested: untested.length > 0 ? untested : undefined,
  };
  const hasIdeas = Object.values(ideas).some((items) => items.length > 0);
  const rewired = rewiringGraph(architecture);
  return {
    concepts,
    otherConcepts: others,
    structure: asciiDiagram({
      ...rewired,
      edges: rewired.edges.filter((edge) => edge.status !== 'kept'),
    }),
    ideas: hasIdeas ? ideas : undefined,
    centre: centre && symbolView(centre, report),
    companion: report.likelihood.missingCompanions[0],
    implications: Object.values(implications).some(Boolean) ? implications : undefined,
    concerns: capped(concerns, 6),
    questions: questionsFor({
      why: {
        'Key Ideas': !hasIdeas,
        'What to Remember': !centre,
      },
    }).map((question) => ({ ...question, kind: purpose ? 'lesson' : question.kind })),
  };
}

/** Whether operators or callers have something to learn, although nothing breaks. */
function asksForAction(contract: Contract): boolean {
  return contract.kind === 'env' || (isUserFacing(contract) && contract.change === 'changed');
}
