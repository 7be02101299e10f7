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
import { findUses } from './uses.js';

export interface Edits {
  files: readonly FileEdit[];
  symbols: readonly SymbolEdit[];
  /** What each symbol of a changed file became. */
  successors: ReadonlyMap<string, Located>;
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

/** Makes the test of whether other projects can feel what a draft tells. */
function createPublicTest(sides: Sides, { successors }: Edits) {
  const [base, head] = [new Exposure(sides.base), new Exposure(sides.head)];
  return async ({ contract, subject, offered, displaced }: Draft): Promise<boolean> => {
    if (contract.change === 'added') return (await head.routesTo(subject, true)).length > 0;
    if (contract.change === 'changed' || !(displaced || offered))
      return (await base.routesTo(subject, true)).length > 0;
    if (offered && (await base.isEntrance(contract.path, offered))) return true;
    // The symbol still exists, so what matters is whether a way to it is lost.
    const routes = await base.routesTo(subject);
    const successor = successors.get(symbolKey(subject)) ?? subject;
    const kept = routes.length > 0 ? await head.routesTo(successor) : [];
    return routes.some((route) => !kept.includes(route));
  };
}

/** The exported functions, classes, types and constants that the change adds, removes or alters. */
export async function readContracts(
  change: Change,
  sides: Sides,
  edits: Edits,
): Promise<SymbolChange[]> {
  const drafts = await draftAll(change, sides, edits);
  const wanted = drafts.flatMap(({ sought }) => sought ?? []);
  const found = await findUses(change, sides, wanted);
  const isPublic = createPublicTest(sides, edits);
  const contracts: SymbolChange[] = [];
  for (const draft of drafts) {
    const { contract, sought, displaced } = draft;
    // An interface can be implemented without being named, so finding no use of it proves nothing.
    const unsure = sought?.constructions && sought.before.declaration.traits.includes('interface');
    const uses = sought && (found.get(sought) ?? (unsure ? undefined : []));
    const exposed = await isPublic(draft);
    if (displaced && !exposed && !uses?.some(({ broken }) => broken)) continue;
    // Code that lists all of an internal type's members is in this repository, where it would be found.
    const onlyListings = sought?.reaches?.every((reach) => reach === 'listing');
    const harmless = onlyListings && !exposed && uses?.every(({ updated }) => updated);
    const breaking = contract.breaking && !harmless;
    contracts.push({ ...contract, breaking, surface: exposed ? 'public' : 'internal', uses });
  }
  return contracts.sort((a, b) => compareText(a.path, b.path) || (a.line ?? 0) - (b.line ?? 0));
}
