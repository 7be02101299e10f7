import { unique, without } from '../../collections.js';
import { nameOf } from '../../text/paths.js';
import type { ChangedSymbol } from '../../facts/code-schema.js';
import { clause, code, codes } from '../code.js';
import { isActive, sizeOf, type Core } from '../../facts/concepts/core.js';
import type { ConceptFacts } from '../../facts/concepts/edit.js';
import { byChange, named } from './phrases.js';

/** The methods of a class that is itself added or removed go without saying. */
function outermost({ symbols }: Core, change: ChangedSymbol['change']): ChangedSymbol[] {
  const matching = symbols.filter((it) => it.change === change);
  const names = new Set(matching.map(({ name }) => name));
  return matching.filter(({ name }) => !name.includes('.') || !names.has(name.replace(/\..*/, '')));
}

export function relocation({ symbols }: Core): string | undefined {
  const [main] = symbols.filter(({ renamedFrom, movedFrom }) => renamedFrom ?? movedFrom);
  if (!main || symbols.some(({ change }) => change === 'added')) return undefined;
  if (main.renamedFrom) return `Rename ${code(main.renamedFrom)} to ${code(main.name)}`;
  const moved = symbols.filter(({ movedFrom, path }) => movedFrom && path === main.path);
  return `Move ${named(moved)} to ${code(nameOf(main.path))}`;
}

export function newSymbols(core: Core, { calls }: ConceptFacts): string | undefined {
  const [added, changed] = [outermost(core, 'added'), outermost(core, 'changed')];
  const [main] = added;
  if (!main || (changed[0] && sizeOf(main) * 4 < sizeOf(changed[0]))) return undefined;
  // A constant or a two-line helper is not what a change is about.
  if (!isActive(main) && changed.some(isActive)) return undefined;
  if (main.added < 4 && newMembers(core)) return undefined;

  const callers = new Set(
    calls.filter(({ to }) => to.name === main.name).map(({ from }) => from.name),
  );
  const users = changed.filter(({ name }) => callers.has(name));
  if (users.length > 0) return `Add ${code(main.name)} and use it in ${named(users, 1, main.name)}`;
  const active = added.filter(isActive);
  return byChange([
    ...(active.length > 0 ? active : added),
    ...outermost(core, 'removed').filter(({ exported }) => exported),
  ]);
}

export function newMembers({ contracts }: Core): string | undefined {
  const reshaped = contracts.filter(
    (it) => it.change === 'changed' && (it.addedMembers?.length || it.removedMembers?.length),
  );
  const main = reshaped.find(({ breaking }) => breaking) ?? reshaped[0];
  if (!main) return undefined;
  const { addedMembers: added = [], removedMembers: removed = [] } = main;
  if (added.length === 0) return `Remove ${codes(removed, 2)} from ${code(main.name)}`;
  if (removed.length === 0) return `Add ${codes(added, 2)} to ${code(main.name)}`;
  return `Replace ${codes(removed, 2)} with ${codes(added, 2)} in ${code(main.name)}`;
}

export function changedSymbols(core: Core, { calls }: ConceptFacts): string | undefined {
  const [changed, removed] = [outermost(core, 'changed'), outermost(core, 'removed')];
  const [[main], [gone]] = [changed, removed];
  if (gone && (!main || (gone.exported && isActive(gone)) || sizeOf(gone) > sizeOf(main)))
    return `Remove ${named(removed)}`;
  if (!main) return undefined;

  const variables = core.contracts.filter(
    ({ kind, change }) => change === 'added' && /^(env|setting)$/.test(kind),
  );
  if (variables.length > 0) return `Read ${named(variables)}`;
  const callees = calls
    .filter(({ from, status }) => status === 'added' && from.name === main.name)
    .map(({ to }) => to);
  if (changed.length === 1 && callees.length > 0)
    return `Make ${code(main.name)} use ${named(callees, 2, main.name)}`;
  return (changed.length === 1 && smallEdit(main)) || `Change ${named(changed)}`;
}

const keywords =
  /^(const|let|var|if|else|return|new|await|async|not|and|or|in|is|as|self|this|mut|err|nil|null|None|true|false|True|False)$/;

function wordsIn(snippet = ''): string[] {
  const uncommented = snippet.replace(/(\/\/|#|\/\*|^\s*\* ).*/gm, '');
  return unique(uncommented.match(/[\p{L}\w$]{2,}/gu) ?? []).filter((word) => !keywords.test(word));
}

/** An edit that comes down to one call or one word is named by it. */
function smallEdit({ name, addedCalls, removedCalls, snippet }: ChangedSymbol): string | undefined {
  if (addedCalls.length === 1 && removedCalls.length <= 1)
    return `Make ${code(name)} call ${codes(addedCalls)}${clause('instead of', removedCalls[0])}`;
  const [was, is] = [wordsIn(snippet?.before), wordsIn(snippet?.after)];
  const [out, into] = [without(was, is), without(is, was)];
  if (into.length !== 1 || out.length > 1) return undefined;
  return `Use ${codes(into)}${clause('instead of', out[0])} in ${code(name)}`;
}
