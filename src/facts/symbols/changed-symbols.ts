import {
  ownName,
  type Body,
  type Declaration,
  type Reference,
} from '../../languages/outline/outline.js';
import { isExported, membersOf } from '../../languages/outline/members.js';
import { memoizeWeakly } from '../../languages/outline/weak-memo.js';
import { groupBy, sum, unique } from '../../collections.js';
import type { ChangedSymbol } from '../code-schema.js';
import { clip } from './clip.js';
import { editedWithin } from './file-edits.js';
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
  for (const { line, endLine } of membersOf(version.outline, declaration.name).flatMap(
    ({ spans }) => spans,
  )) {
    for (let at = line; at <= endLine; at++) if (at !== declaration.line) lines.delete(at);
  }
  return [...lines];
}

function editedLines(symbol: SymbolVersion | undefined): number {
  return sum(
    ownLines(symbol).map((line) =>
      symbol ? editedWithin(symbol.version, { line, endLine: line }) : 0,
    ),
  );
}

function textOf(symbol: SymbolVersion | undefined): string[] {
  return ownLines(symbol)
    .map((line) => symbol?.version.lines[line - 1] ?? '')
    .filter((line) => line.trim() !== '');
}

export function signatureOf(declaration: Declaration | undefined): string | undefined {
  return declaration && clip(declaration.signature, 300);
}

export function changeOf(before: unknown, after: unknown): ChangedSymbol['change'] {
  if (!before) return 'added';
  return after ? 'changed' : 'removed';
}

export function describeSymbol(edit: SymbolEdit, latest: SymbolVersion): ChangedSymbol {
  const { before, after } = edit;
  const { path, declaration, version } = latest;

  const same = before && after && isSameCode(before, after);
  const methods = membersOf(version.outline, declaration.name).filter(
    ({ visibility, traits }) => visibility !== 'private' && !traits.includes('constructor'),
  );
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
    members: [
      ...declaration.fields
        .filter(({ hidden, name }) => !hidden && name !== '()')
        .map(({ name }) => name),
      ...methods.map(({ name, kind }) =>
        kind === 'method' ? `${ownName(name)}()` : ownName(name),
      ),
    ],
    supertypes: declaration.supertypes.flatMap((type) => (type.form === 'named' ? type.name : [])),
    snippet: same ? undefined : snippetOf(textOf(before), textOf(after)),
    renamedFrom: isRenamed(edit) ? before?.declaration.name : undefined,
    movedFrom: edit.moved ? before?.path : undefined,
    bodyUnchanged: same || undefined,
  };
}
