import type { Change } from '../../change/change.js';
import type { Located } from '../../languages/outline/linker.js';
import { compareText } from '../../collections.js';

import { DeclaredContracts } from './declared-contracts.js';
import type { Draft, SymbolChange } from './drafts.js';
import { Exposure } from './exposure.js';
import type { FileEdit } from './file-edits.js';
import { draftForwarded } from './forwarded-contracts.js';
import { symbolKey, type Sides } from './sides.js';
import type { SymbolEdit } from './symbol-edits.js';
import { findUses, type Use } from './uses.js';

export interface Edits {
  files: readonly FileEdit[];
  symbols: readonly SymbolEdit[];
  /** What each symbol of a changed file became. */
  successors: ReadonlyMap<string, Located>;
}

interface Exposures {
  base: Exposure;
  head: Exposure;
}

const mostGenerated = 50;

async function draftAll(
  change: Change,
  sides: Sides,
  { files, symbols, successors }: Edits,
): Promise<Draft[]> {
  const generated = change.files
    .filter(({ kind, status }) => kind === 'generated' && status !== 'deleted')
    .map(({ path }) => path);
  const declared = new DeclaredContracts(sides, files, symbols, generated.slice(0, mostGenerated));
  const drafts = await declared.draft();
  const told = new Set(
    drafts
      .filter(({ displaced }) => !displaced)
      .map(({ contract, subject }) => `${contract.change} ${symbolKey(subject)}`),
  );
  const context = { sides, told, successors, compare: declared.compare.bind(declared) };
  for (const file of files) drafts.push(...(await draftForwarded(file, context)));
  return drafts;
}

/** Whether other projects lose a way to a symbol that still exists. */
async function losesRoute(
  before: Located,
  after: Located | undefined,
  exposures: Exposures,
): Promise<boolean> {
  const routes = await exposures.base.routesTo(before);
  const kept = routes.length > 0 && after ? await exposures.head.routesTo(after) : [];
  return routes.some((route) => !kept.includes(route));
}

async function isPublic(draft: Draft, edits: Edits, exposures: Exposures): Promise<boolean> {
  const { contract, subject, offered } = draft;
  if (contract.change === 'added') return (await exposures.head.routesTo(subject, true)).length > 0;
  if (contract.change === 'changed' || !(draft.displaced || offered)) {
    return (await exposures.base.routesTo(subject, true)).length > 0;
  }
  if (offered && (await exposures.base.isEntrance(contract.path, offered))) return true;
  return losesRoute(subject, edits.successors.get(symbolKey(subject)) ?? subject, exposures);
}

async function complete(
  draft: Draft,
  uses: Use[] | undefined,
  edits: Edits,
  exposures: Exposures,
): Promise<SymbolChange[]> {
  const exposed = await isPublic(draft, edits, exposures);
  if (draft.displaced && !exposed && !uses?.some(({ broken }) => broken)) return [];
  // Code that lists all of an internal type's members is in this repository, where it would be found.
  const onlyListings = draft.sought?.reaches?.every((reach) => reach === 'listing');
  const harmless = onlyListings && !exposed && uses?.every(({ updated }) => updated);
  const breaking = draft.contract.breaking && !harmless;
  return [{ ...draft.contract, breaking, surface: exposed ? 'public' : 'internal', uses }];
}

/** The exported functions, classes, types and constants that the change adds, removes or alters. */
export async function readContracts(
  change: Change,
  sides: Sides,
  edits: Edits,
): Promise<SymbolChange[]> {
  const drafts = await draftAll(change, sides, edits);
  const uses = await findUses(
    change,
    sides,
    drafts.flatMap(({ sought }) => sought ?? []),
  );
  const exposures = { base: new Exposure(sides.base), head: new Exposure(sides.head) };
  const contracts: SymbolChange[] = [];
  for (const draft of drafts) {
    const { sought } = draft;
    // An interface can be implemented without being named, so finding no use of it proves nothing.
    const unsure = sought?.constructions && sought.before.declaration.traits.includes('interface');
    const found = sought && (uses.get(sought) ?? (unsure ? undefined : []));
    contracts.push(...(await complete(draft, found, edits, exposures)));
  }
  return contracts.sort((a, b) => compareText(a.path, b.path) || (a.line ?? 0) - (b.line ?? 0));
}
