import {
  ownName,
  type Body,
  type Declaration,
  type Reference,
} from '../../languages/outline/outline.js';
import { isExported, membersOf } from '../../languages/outline/members.js';
import { memoizeWeakly } from '../../languages/outline/weak-memo.js';
import type { NamedType } from '../../languages/outline/types.js';
import { groupBy, unique } from '../../collections.js';
import type { ChangedSymbol } from '../code-schema.js';
import { clip } from './clip.js';
import { snippetOf } from './snippet.js';
import { isSameCode, isRenamed, type SymbolEdit, type SymbolVersion } from './symbol-edits.js';

const callsByHolder = memoizeWeakly(({ references }: Body) =>
  groupBy(
    references.filter(({ called }) => called),
    ({ within }) => within,
  ),
);

export function callsFrom(symbol: SymbolVersion | undefined): Reference[] {
  return (symbol && callsByHolder(symbol.version.body).get(symbol.declaration.name)) ?? [];
}

/** A call is told by its last name, which stays when only its receiver changes. */
function callsOnlyIn(
  symbol: SymbolVersion | undefined,
  other: SymbolVersion | undefined,
): string[] {
  const shared = new Set(callsFrom(other).map(({ chain }) => chain.at(-1)));
  const own = callsFrom(symbol).filter(({ chain }) => !shared.has(chain.at(-1)));
  return unique(own.map(({ chain, implied }) => chain.slice(implied).join('.')));
}

/** The numbers of a symbol's lines, less those of its methods, which are symbols themselves. */
function ownLines(symbol: SymbolVersion | undefined): number[] {
  if (!symbol) return [];
  const { declaration, version } = symbol;
  const lines = new Set<number>();
  for (const { line, endLine } of declaration.spans)
    for (let at = line; at <= endLine; at++) lines.add(at);
  const members = membersOf(version.outline, declaration.name);
  for (const { line, endLine } of members.flatMap(({ spans }) => spans))
    for (let at = line; at <= endLine; at++) if (at !== declaration.line) lines.delete(at);
  return [...lines];
}

function editedLines(symbol: SymbolVersion | undefined): number {
  return ownLines(symbol).filter((line) => symbol?.version.edited.has(line)).length;
}

function textOf(symbol: SymbolVersion | undefined): string[] {
  return ownLines(symbol)
    .map((line) => symbol?.version.lines[line - 1] ?? '')
    .filter((line) => line.trim() !== '');
}

export function signatureOf(declaration: Declaration | undefined): string | undefined {
  return declaration && clip(declaration.signature, 300);
}

export function visibleFields({ fields }: Declaration): string[] {
  return fields.filter(({ hidden }) => !hidden).map(({ name }) => name);
}

export function namedSupertypes({ supertypes }: Declaration): NamedType[] {
  return supertypes.filter((type) => type.form === 'named');
}

export function changeOf(before: unknown, after: unknown): ChangedSymbol['change'] {
  if (!before) return 'added';
  return after ? 'changed' : 'removed';
}

export function describeSymbol(edit: SymbolEdit): ChangedSymbol {
  const { before, after, latest } = edit;
  const { path, declaration, version } = latest;

  const same = before && after && isSameCode(before, after);
  const methods = membersOf(version.outline, declaration.name)
    .filter(({ visibility, traits }) => visibility !== 'private' && !traits.includes('constructor'))
    .map(({ name, kind }) => (kind === 'method' ? `${ownName(name)}()` : ownName(name)));
  return {
    name: declaration.name,
    kind: declaration.kind,
    path,
    line: declaration.line,
    change: changeOf(before, after),
    exported: isExported(version.outline, declaration),
    before: signatureOf(before?.declaration),
    after: signatureOf(after?.declaration),
    doc: declaration.doc && clip(declaration.doc, 240),
    added: editedLines(after),
    deleted: editedLines(before),
    addedCalls: callsOnlyIn(after, before),
    removedCalls: callsOnlyIn(before, after),
    members: [...visibleFields(declaration).filter((name) => name !== '()'), ...methods],
    supertypes: namedSupertypes(declaration).map(({ name }) => name),
    snippet: same ? undefined : snippetOf(textOf(before), textOf(after)),
    renamedFrom: isRenamed(edit) ? before?.declaration.name : undefined,
    movedFrom: edit.moved ? before?.path : undefined,
    bodyUnchanged: same || undefined,
  };
}
