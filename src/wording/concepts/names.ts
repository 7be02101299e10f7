import type { Concept } from '../../facts/code-schema.js';
import type { BareConcept } from '../../facts/concepts/concepts.js';
import { unique } from '../../collections.js';
import { count } from '../../text/phrases.js';
import { code, codes } from '../code.js';
import type { Topic } from '../../facts/concepts/companions.js';
import type { Core } from '../../facts/concepts/core.js';
import {
  sidesOf,
  substitutionOf,
  type ConceptFacts,
  type Edit,
} from '../../facts/concepts/edit.js';
import { byChange, placeOf } from './phrases.js';
import { changedSymbols, newMembers, newSymbols, relocation } from './symbol-names.js';

type Namer = (core: Core, facts: ConceptFacts) => string | undefined;

function wholeFiles({ edits }: Core): string | undefined {
  const [first] = edits;
  const isMove = edits.every(
    ({ file }) => file.status === 'renamed' && file.added + file.deleted < 5,
  );
  if (!first || !isMove) return undefined;
  if (edits.length > 1) return `Move ${placeOf(edits)}`;
  return `Move ${code(first.file.oldPath ?? '')} to ${code(first.path)}`;
}

function renaming({ contracts }: Core): string | undefined {
  const renamed = contracts.filter(({ renamedTo }) => renamedTo);
  const [first] = renamed;
  if (!first || contracts.length > renamed.length * 2 + 1) return undefined;
  const more = renamed.length > 1 ? `, and ${renamed.length - 1} more` : '';
  return `Rename ${code(first.name)} to ${code(first.renamedTo ?? '')}${more}`;
}

function entryPoints({ contracts }: Core): string | undefined {
  const routes = contracts.filter(({ kind }) => kind === 'route');
  return byChange(routes.length > 0 ? routes : contracts.filter(({ kind }) => kind === 'flag'));
}

function database({ topic, contracts }: Core): string | undefined {
  const changes = topic === 'data' ? contracts.filter(({ kind }) => kind === 'database') : [];
  const name = byChange(changes, { added: 'Add', removed: 'Drop', changed: 'Alter' });
  return name && `${name} in the database`;
}

function dependencies({ topic, contracts }: Core): string | undefined {
  const changes = topic === 'code' ? [] : contracts.filter(({ kind }) => kind === 'dependency');
  if (topic === 'automation' && changes.length < contracts.length) return undefined;
  const ranked = changes.toSorted(
    (a, b) =>
      Number(a.development) - Number(b.development) ||
      Number(b.bump === 'major') - Number(a.bump === 'major'),
  );
  const [only] = ranked;
  if (ranked.length === 1 && only?.bump && only.after) {
    return `${only.bump === 'downgrade' ? 'Downgrade' : 'Upgrade'} ${code(only.name)} to ${code(only.after)}`;
  }
  return byChange(ranked, { added: 'Depend on', removed: 'Drop', changed: 'Update' });
}

function configuration({ topic, contracts }: Core): string | undefined {
  if (topic !== 'configuration') return undefined;
  return byChange(contracts, { added: 'Add', removed: 'Remove', changed: 'Reconfigure' });
}

function substitution({ topic, edits }: Core): string | undefined {
  if (topic !== 'code' || edits.length < 3) return undefined;
  const all = edits.map(substitutionOf);
  function common(key: 'out' | 'into'): string[] {
    return all[0]?.[key].filter((word) => all.every((it) => it[key].includes(word))) ?? [];
  }
  const [out, into] = [common('out'), common('into')];
  if (out.length !== 1 || into.length !== 1) return undefined;
  return `Replace ${codes(out)} with ${codes(into)} in ${placeOf(edits)}`;
}

function tests({ topic, edits }: Core, facts: ConceptFacts): string | undefined {
  if (topic !== 'tests') return undefined;
  const paths = new Set(edits.map(({ path }) => path));
  const added = facts.tests.filter(({ path, change }) => change === 'added' && paths.has(path));
  return added.length > 0 ? `Add ${count(added.length, 'test')} to ${placeOf(edits)}` : undefined;
}

function isReformatted({ file }: Edit): boolean {
  if (file.hunks.length === 0 || !/\.([cm]?[jt]sx?|go|java|rs|json|css)$/.test(file.path))
    return false;
  const [before, after] = sidesOf(file.hunks).map((lines) =>
    lines.join('').replace(/[\s;,'"]/g, ''),
  );
  return before === after;
}

function files({ topic, edits }: Core): string {
  const statuses = unique(edits.map(({ file }) => file.status)).join();
  const subjects: Partial<Record<Topic, string>> = { tests: 'the tests in', docs: 'the docs in' };
  if (statuses === 'added') return `Add ${placeOf(edits)}`;
  if (statuses === 'deleted') return `Delete ${placeOf(edits)}`;
  if (edits.every(isReformatted)) return `Reformat ${placeOf(edits)}`;
  return ['Update', edits.length <= 3 && subjects[topic], placeOf(edits)].filter(Boolean).join(' ');
}

/** The first that has something to say gives the name. */
const namers: Namer[] = [
  wholeFiles,
  tests,
  renaming,
  database,
  entryPoints,
  dependencies,
  configuration,
  substitution,
  relocation,
  newSymbols,
  newMembers,
  changedSymbols,
];

export function wordConcept({ core, ...concept }: BareConcept, facts: ConceptFacts): Concept {
  let name: string | undefined;
  for (const namer of namers) name ||= namer(core, facts);
  return { name: name || files(core), ...concept };
}
