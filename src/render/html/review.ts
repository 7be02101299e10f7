import { staleUses } from '../../findings/breaks.js';
import type { Report } from '../../report/schema.js';
import { capped } from '../evidence/capped.js';
import { concernsOf, type Concern } from '../evidence/concerns.js';
import { contractView, foldAlike, isCapability } from '../evidence/contracts.js';
import { statedDecisions, threadsOf } from '../evidence/intent.js';
import { shiftsOf, untestedOf, type Shift } from '../evidence/structure.js';
import { signalsOf } from '../evidence/symbols.js';
import { testView } from '../evidence/tests.js';
import { tradeoffsOf, type Tradeoff } from '../evidence/tradeoffs.js';
import { filesAt, placeOf, quotedFrom, type Claim, type Ledger, type Source } from './ledger.js';

const mostCards = 8;

function concernSources(concern: Concern): Source[] {
  switch (concern.kind) {
    case 'secret':
      return [placeOf(concern.secret)];
    case 'broken-import':
      return filesAt(concern.importers);
    case 'cycle':
      return filesAt(concern.files);
    case 'docs':
      return [placeOf(concern.finding)];
    default:
      return [...concern.contract.alike, ...staleUses(concern.contract)].map(placeOf);
  }
}

export function shiftSources(shift: Shift): Source[] {
  const paths = 'example' in shift ? [shift.example.from] : shift.files;
  return paths.length > 0 ? filesAt(paths) : [{ from: 'import graph' }];
}

/** Bad is what breaks or leaks; ugly is what will cost time later. */
export function reviewCards(report: Report, ledger: Ledger) {
  const concerns = concernsOf(report).slice(0, 100);
  const todos = signalsOf(report, 'todo').slice(0, 20);

  function isUgly({ kind }: Concern): boolean {
    return kind === 'cycle' || kind === 'docs';
  }

  function card(concern: Concern): Claim {
    return ledger.cite('concern', concern, concernSources(concern));
  }

  const cards = {
    good: strengths(report, ledger),
    bad: concerns.filter((concern) => !isUgly(concern)).map(card),
    ugly: [
      ...concerns.filter(isUgly).map(card),
      ...todos.map((todo) => ledger.citeAt('signal', todo)),
    ],
    questions: doubts(report, ledger),
  };
  return Object.entries(cards).map(([kind, claims]) => ({
    kind,
    cards: capped(claims, mostCards),
  }));
}

function strengths(report: Report, ledger: Ledger): Claim[] {
  const claims: Claim[] = [];
  const tests = report.tests.filter((test) => test.change === 'added');
  if (tests.length > 0) {
    claims.push(ledger.cite('review', { kind: 'tested', tests }, tests.slice(0, 3).map(placeOf)));
  }
  for (const contract of report.contracts) {
    const { breaking, uses = [], reversible, destructive } = contract;
    if (claims.length >= 5) break;
    if (breaking && uses.length > 0 && uses.every((use) => use.updated && !use.broken)) {
      claims.push(ledger.cite('review', { kind: 'followed', contract }, uses.map(placeOf)));
    } else if (reversible && !destructive) {
      claims.push(ledger.cite('review', { kind: 'reversible', contract }, [placeOf(contract)]));
    }
  }
  for (const item of report.docs.alignment
    .filter(({ status }) => status === 'updated')
    .slice(0, 2)) {
    claims.push(ledger.cite('review', { kind: 'documented', item }, filesAt(item.pages)));
  }
  const cut = shiftsOf(report.architecture).find((shift) => shift.kind === 'edge-removed');
  if (cut) claims.push(ledger.cite('shift', cut, shiftSources(cut)));
  return claims;
}

function doubts(report: Report, ledger: Ledger): Claim[] {
  function ask(subject: object, sources: Source[]): Claim {
    return ledger.cite('review', subject, sources, 'uncertain');
  }

  const paths = untestedOf(report.architecture);
  return [
    ...(paths.length > 0 ? [ask({ kind: 'untested', paths }, filesAt(paths))] : []),
    ...report.tests
      .filter((test) => test.change === 'removed')
      .slice(0, 3)
      .map((test) => ask({ kind: 'removed-test', test }, [placeOf(test)])),
    ...report.likelihood.missingCompanions
      .slice(0, 3)
      .map((pair) => ask({ kind: 'companion', pair }, [{ path: pair.with }, { from: 'history' }])),
  ];
}

export function decisionLog(report: Report, ledger: Ledger): Claim[] {
  function sourcesOf(tradeoff: Tradeoff): Source[] {
    if ('contract' in tradeoff) return tradeoff.contract.alike.map(placeOf);
    if ('names' in tradeoff) return report.contracts.filter(isCapability).slice(0, 3).map(placeOf);
    return shiftSources(tradeoff).slice(0, 3);
  }

  return [
    ...statedDecisions(report.intent).map((stated) =>
      ledger.cite('quote', stated, quotedFrom(stated)),
    ),
    ...tradeoffsOf(report).map((choice) =>
      ledger.cite('tradeoff', choice, sourcesOf(choice), 'inferred'),
    ),
    ...threadsOf(report.intent)
      .slice(0, 8)
      .map((thread) =>
        ledger.cite(
          'thread',
          thread,
          [{ from: 'discussion' }],
          thread.resolved ? 'confirmed' : 'uncertain',
        ),
      ),
  ];
}

/** What somebody who returns to this code later needs to know. */
export function reentryNotes(report: Report, ledger: Ledger) {
  const guards = signalsOf(report, 'error').filter((error) => error.condition);
  const pinned = report.tests.filter(
    ({ change, expectations }) => change === 'added' && expectations.length > 0,
  );
  const invariants = [
    ...guards.slice(0, 3).map((error) => ledger.citeAt('signal', error)),
    ...pinned.slice(0, 2).map((test) => ledger.citeAt('test', testView(test))),
  ];
  const used = report.contracts.map(contractView).filter((contract) => contract.useCount > 1);
  const coupling = [
    ...shiftsOf(report.architecture)
      .filter((shift) => shift.kind === 'edge-added' || shift.kind === 'component-added')
      .slice(0, 3)
      .map((shift) => ledger.cite('shift', shift, shiftSources(shift))),
    ...used
      .sort((a, b) => b.useCount - a.useCount)
      .slice(0, 3)
      .map((contract) =>
        ledger.cite('review', { kind: 'used', contract }, (contract.uses ?? []).map(placeOf)),
      ),
  ];
  const operated = report.contracts.filter(({ kind }) => kind === 'env' || kind === 'database');
  const gotchas = [
    ...foldAlike(operated)
      .slice(0, 4)
      .map((item) => ledger.citeAt('contract', item)),
    ...report.likelihood.hotspots
      .slice(0, 3)
      .map((hotspot) =>
        ledger.cite('hotspot', hotspot, [{ path: hotspot.path }, { from: 'history' }]),
      ),
  ];
  return { invariants, coupling, gotchas };
}
