import type { Located } from '../../languages/outline/linker.js';
import { languageOf } from '../../languages/languages.js';
import { unique } from '../../collections.js';
import type { Declaration } from '../../languages/outline/outline.js';
import type { ContractChange } from '../contract-schema.js';
import { signatureOf } from './changed-symbols.js';
import { anyBreaks, type Difference, type SymbolFact } from './differences.js';
import type { Sought } from './uses.js';

export type SymbolChange = ContractChange<'function' | 'class' | 'type' | 'constant', SymbolFact>;

/** A contract that still lacks its surface and its uses. */
export interface Draft {
  contract: Omit<SymbolChange, 'surface'>;
  /** The symbol that decides the surface: as it was, unless it is new. */
  subject: Located;
  sought?: Sought;
  /** It is still there under another path, so it is a contract only if somebody is left behind. */
  displaced?: boolean;
  /** The name under which the contract's file passes on a symbol of another. */
  offered?: string;
}

export function contractKindOf({ kind }: Declaration): SymbolChange['kind'] {
  return kind === 'method' ? 'function' : kind;
}

function headOf({ declaration, path }: Located) {
  return {
    kind: contractKindOf(declaration),
    name: declaration.name,
    path,
    line: declaration.line,
  };
}

export function addition(after: Located, fact: SymbolFact = { kind: 'new' }): Draft {
  return {
    contract: {
      ...headOf(after),
      change: 'added',
      breaking: false,
      facts: [fact],
      after: signatureOf(after.declaration),
    },
    subject: after,
  };
}

export function removal(before: Located, fact: SymbolFact, after?: Located): Draft {
  return {
    contract: {
      ...headOf(before),
      change: 'removed',
      breaking: true,
      facts: [fact],
      before: signatureOf(before.declaration),
    },
    subject: before,
    sought: { before, after, gone: true, members: [] },
  };
}

function namesOf(
  differences: readonly Difference[],
  key: 'added' | 'removed' | 'member',
): string[] {
  return unique(differences.flatMap((each) => each[key] ?? []));
}

/** Of several overloads, the first that the other side lacks; of a class, its constructor if that changed. */
function shownSignature(symbol: Located, other: Located): string | undefined {
  const { declaration } = symbol;
  const texts = other.declaration.overloads.map(({ text }) => text);
  const differing = declaration.overloads.find(({ text }) => !texts.includes(text));
  const signature = differing?.text.replace(/^(constructor|__init__)/, declaration.name);
  return signatureOf({ ...declaration, signature: signature ?? declaration.signature });
}

/** Whether it is known where values of the type are made, and only those places can be affected. */
function onlyConstructions(
  { path, declaration }: Located,
  differences: readonly Difference[],
): Sought['constructions'] {
  const isNominal =
    declaration.kind === 'type' &&
    !declaration.type &&
    languageOf(path)?.types.typing === 'nominal';
  if (declaration.kind !== 'class' && !isNominal) return undefined;
  return declaration.kind === 'type' || differences.some(({ member }) => !member) ? 'only' : 'none';
}

export function alteration(
  before: Located,
  after: Located,
  differences: readonly Difference[],
): Draft {
  // Nobody uses a member that is new.
  const isType = after.declaration.kind === 'type' || after.declaration.kind === 'class';
  const concernsNobody = isType && differences.every(({ breaking, added }) => !breaking && added);
  const [added, removed] = [namesOf(differences, 'added'), namesOf(differences, 'removed')];
  return {
    contract: {
      ...headOf(after),
      change: 'changed',
      breaking: anyBreaks(differences),
      facts: differences.toSorted((a, b) => Number(b.breaking) - Number(a.breaking)),
      before: shownSignature(before, after),
      after: shownSignature(after, before),
      changesDefault: differences.some(({ kind }) => kind === 'default-changed') || undefined,
      addedMembers: added.length > 0 ? added : undefined,
      removedMembers: removed.length > 0 ? removed : undefined,
    },
    subject: before,
    sought: concernsNobody
      ? undefined
      : {
          before,
          after,
          gone: false,
          members: namesOf(differences, 'member'),
          reaches: differences.filter(({ breaking }) => breaking).map(({ reach }) => reach),
          constructions: onlyConstructions(after, differences),
        },
  };
}
