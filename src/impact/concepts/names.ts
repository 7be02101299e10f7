import { unique } from '../../collections.js';
import { ancestorsOf, isWithin, nameOf } from '../../text/paths.js';
import { count } from '../../text/phrases.js';
import type { ChangedSymbol } from '../code-schema.js';
import type { Contract } from '../contract-schema.js';
import { code, codes } from '../surfaces/wording.js';
import type { Group, Topic } from './companions.js';
import { substitutionOf, type ConceptFacts, type Edit } from './edit.js';

/** What a group is about: its own edits, without their tests and docs, heaviest first. */
export interface Core {
  topic: Topic;
  edits: Edit[];
  symbols: ChangedSymbol[];
  contracts: Contract[];
}

type Namer = (core: Core, facts: ConceptFacts) => string | undefined;

function sizeOf({ added, deleted, exported, kind }: ChangedSymbol): number {
  const isActive = kind !== 'type' && kind !== 'constant';
  return Math.min(added + deleted, 100) * (exported ? 2 : 1) * (isActive ? 3 : 1);
}

export function coreOf({ topic, edits: all }: Group): Core {
  const isCovering = topic === 'tests' || topic === 'docs' || topic === 'assets';
  const kinds = topic === 'code' ? ['source'] : ['source', 'config'];
  const own = all.filter(({ file }) => isCovering || kinds.includes(file.kind));
  const edits = (own.length > 0 ? own : all).toSorted((a, b) => b.weight - a.weight);
  const symbols = edits.flatMap((edit) => edit.symbols).sort((a, b) => sizeOf(b) - sizeOf(a));
  return { topic, edits, symbols, contracts: edits.flatMap((edit) => edit.contracts) };
}

function named(items: readonly { name: string }[], most = 2): string {
  const names = unique(items.map(({ name }) => name));
  return codes(names, names.length === most + 1 ? most + 1 : most);
}

/** `a.ts` and `b.ts`, or 12 files in `src/`. */
function placeOf(edits: readonly Edit[]): string {
  const paths = edits.map(({ path }) => path);
  const short = paths.map((path) =>
    /^(index|__init__|mod|main|readme)\./i.test(nameOf(path))
      ? path.split('/').slice(-2).join('/')
      : nameOf(path),
  );
  if (paths.length <= 3) return codes(unique(short));
  const folder = ancestorsOf(paths[0] ?? '').find((it) =>
    paths.every((path) => isWithin(path, it)),
  );
  if (!folder) return `${code(short[0] ?? '')} and ${count(paths.length - 1, 'other file')}`;
  return `${count(paths.length, 'file')} in ${code(`${folder.split('/').slice(-3).join('/')}/`)}`;
}

const verbs = { added: 'Add', removed: 'Remove', changed: 'Change' };

/** "Add `a` and remove `b`", from the two kinds of change that matter most. */
function byChange(
  items: readonly { name: string; change: Contract['change'] }[],
  wording = verbs,
): string | undefined {
  const changes = (['added', 'removed', 'changed'] as const).filter((it) =>
    items.some(({ change }) => change === it),
  );
  const clauses = changes.slice(0, 2).map((change, index) => {
    const verb = index === 0 ? wording[change] : wording[change].toLowerCase();
    return `${verb} ${named(
      items.filter((it) => it.change === change),
      changes.length > 1 ? 1 : 2,
    )}`;
  });
  return clauses.join(clauses[0]?.includes(' and ') ? ', and ' : ' and ') || undefined;
}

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

/** The methods of a class that is itself added or removed go without saying. */
function outermost(symbols: readonly ChangedSymbol[], change: Contract['change']): ChangedSymbol[] {
  const matching = symbols.filter((it) => it.change === change);
  const names = new Set(matching.map(({ name }) => name));
  return matching.filter(({ name }) => !name.includes('.') || !names.has(name.replace(/\..*/, '')));
}

function newSymbols({ symbols }: Core, { calls }: ConceptFacts): string | undefined {
  const [added, removed, changed] = [
    outermost(symbols, 'added'),
    outermost(symbols, 'removed'),
    outermost(symbols, 'changed'),
  ];
  const gone = new Set(removed.map(({ name }) => name));
  const moved = added.filter(({ name }) => gone.has(name));
  if (moved.length > 0 && moved.length === added.length)
    return `Move ${named(moved)} to ${codes(unique(moved.map(({ path }) => nameOf(path))), 2)}`;
  const fresh = added.filter(({ name }) => !gone.has(name));
  const [main] = fresh;
  if (!main || (changed[0] && sizeOf(main) * 4 < sizeOf(changed[0]))) return undefined;

  const callers = new Set(
    calls.filter(({ to }) => to.name === main.name).map(({ from }) => from.name),
  );
  const users = changed.filter(({ name }) => callers.has(name));
  if (users.length > 0) return `Add ${code(main.name)} and use it in ${named(users, 1)}`;
  return byChange([...fresh, ...removed.filter(({ exported }) => exported)]);
}

function newMembers({ contracts }: Core): string | undefined {
  const reshaped = contracts.filter(
    (it) =>
      it.change === 'changed' &&
      [...(it.addedMembers ?? []), ...(it.removedMembers ?? [])].length > 0,
  );
  const main = reshaped.find(({ breaking }) => breaking) ?? reshaped[0];
  const [added = [], removed = []] = [main?.addedMembers, main?.removedMembers];
  if (!main || added.length + removed.length === 0) return undefined;
  if (added.length === 0) return `Remove ${codes(removed, 2)} from ${code(main.name)}`;
  if (removed.length === 0) return `Add ${codes(added, 2)} to ${code(main.name)}`;
  return `Replace ${codes(removed, 2)} with ${codes(added, 2)} in ${code(main.name)}`;
}

function changedSymbols({ symbols, contracts }: Core, { calls }: ConceptFacts): string | undefined {
  const [changed, removed] = [outermost(symbols, 'changed'), outermost(symbols, 'removed')];
  const [main] = changed;
  if (removed[0] && (!main || removed[0].exported || sizeOf(removed[0]) > sizeOf(main)))
    return `Remove ${named(removed)}`;
  if (!main) return undefined;

  const variables = contracts.filter(
    ({ kind, change }) => change === 'added' && /^(env|setting)$/.test(kind),
  );
  if (variables.length > 0) return `Read ${named(variables)}`;
  const callees = calls
    .filter(({ from, status }) => status === 'added' && from.name === main.name)
    .map(({ to }) => to);
  if (changed.length === 1 && callees.length > 0)
    return `Make ${code(main.name)} use ${named(callees)}`;
  return `Change ${named(changed)}`;
}

function tests({ topic, edits }: Core, facts: ConceptFacts): string | undefined {
  if (topic !== 'tests') return undefined;
  const paths = new Set(edits.map(({ path }) => path));
  const added = facts.tests.filter(({ path, change }) => change === 'added' && paths.has(path));
  return added.length > 0 ? `Add ${count(added.length, 'test')} to ${placeOf(edits)}` : undefined;
}

function isReformatted({ file }: Edit): boolean {
  const lines = file.hunks.flatMap((hunk) => hunk.lines);
  const [before, after] = ['added', 'deleted'].map((other) =>
    lines
      .filter(({ type }) => type !== other)
      .map(({ text }) => text.replace(/[\s;,'"]/g, ''))
      .join(''),
  );
  return (
    lines.length > 0 && before === after && /\.([cm]?[jt]sx?|go|java|rs|json|css)$/.test(file.path)
  );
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
  newSymbols,
  newMembers,
  changedSymbols,
];

export function nameConcept(core: Core, facts: ConceptFacts): string {
  for (const namer of namers) {
    const name = namer(core, facts);
    if (name) return name;
  }
  return files(core);
}
