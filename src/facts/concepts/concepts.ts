import { compareText } from '../../collections.js';
import { conceptRoles, type Concept } from '../code-schema.js';
import { addCompanions, type Group } from './companions.js';
import { editsOf, sidesOf, type ConceptFacts } from './edit.js';
import { groupCode, weightOf } from './group-code.js';
import { coreOf, type Core } from './core.js';
import { findNeeds } from './order.js';
import { findTies } from './ties.js';
import type { Subject } from '../subject.js';
import { snippetOf } from '../symbols/snippet.js';

/** A concept before it is named, with what its name is made from. */
export type BareConcept = Omit<Concept, 'name'> & { core: Core };

function roleOf({ topic, contracts }: Core): Concept['role'] {
  if (topic === 'data' || topic === 'tests' || topic === 'docs') return topic;
  if (topic !== 'code') return 'configuration';
  if (contracts.some(({ kind }) => kind === 'route' || kind === 'flag')) return 'behaviour';
  return contracts.some(({ surface, breaking }) => surface === 'public' || breaking)
    ? 'contract'
    : 'flow';
}

function snippetFor({ symbols, edits }: Core): Concept['snippet'] {
  const symbol = symbols.find(({ snippet }) => snippet);
  if (symbol?.snippet) return { path: symbol.path, ...symbol.snippet };

  // A dotenv file is where secrets live, and nobody reads a lock file.
  const { file } =
    edits.find(
      (it) =>
        it.file.hunks.length > 0 &&
        it.file.kind !== 'lock' &&
        !/(^|\/|\.)env(\.(?![cm]?[jt]s$|py$)|$)/.test(it.path),
    ) ?? {};
  const [hunk] = file?.hunks.toSorted((a, b) => b.lines.length - a.lines.length) ?? [];
  if (!file || !hunk) return undefined;
  return { path: file.path, ...snippetOf(...sidesOf([hunk])) };
}

/** A handful of ideas that together hold every changed file: shared ones first, then in reading order. */
export function groupConcepts(subject: Subject, facts: ConceptFacts): BareConcept[] {
  const edits = editsOf(subject.change.files, facts);
  const ties = findTies(subject, edits, facts);
  const needs = findNeeds(addCompanions(groupCode(edits, ties), edits, ties), ties);

  function describe(group: Group) {
    const core = coreOf(group);
    const shared = [...needs.values()].filter((needed) => needed.has(group)).length >= 2;
    const role = roleOf(core);
    // A package that several concepts use is shared, but it is no idea to start from.
    return { group, core, shared, role, leads: shared && role !== 'configuration' };
  }
  const ordered = [...needs.keys()]
    .map(describe)
    .sort(
      (a, b) =>
        Number(b.leads) - Number(a.leads) ||
        conceptRoles.indexOf(a.role) - conceptRoles.indexOf(b.role) ||
        weightOf(b.core.edits) - weightOf(a.core.edits),
    );

  return ordered.map(({ group, core, shared, role }) => {
    const files = group.edits.map(({ file }) => file).sort((a, b) => compareText(a.path, b.path));
    return {
      core,
      role,
      files: files.map(({ path }) => path),
      tests: files.filter(({ kind }) => kind === 'test').map(({ path }) => path),
      symbols: core.symbols.map(({ name, path }) => ({ name, path })),
      dependsOn: ordered.flatMap((other, index) =>
        needs.get(group)?.has(other.group) ? index : [],
      ),
      shared,
      snippet: snippetFor(core),
    };
  });
}
