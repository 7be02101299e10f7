import {
  ownName,
  type Body,
  type Declaration,
  type Outline,
  type Reference,
} from '../../code/outline/outline.js';
import { groupBy, sum, unique } from '../../collections.js';
import type { ChangedSymbol } from '../code-schema.js';
import { clip } from './clip.js';
import { editedWithin } from './file-edits.js';
import { snippetOf } from './snippet.js';
import { fingerprintOf, isRenamed, type SymbolEdit, type SymbolVersion } from './symbol-edits.js';

const callIndexes = new WeakMap<Body, Map<string | undefined, Reference[]>>();
const memberIndexes = new WeakMap<Outline, Map<string | undefined, Declaration[]>>();
const exportIndexes = new WeakMap<Outline, Set<string>>();

function remembered<Key extends object, Value>(
  known: WeakMap<Key, Value>,
  key: Key,
  compute: () => Value,
): Value {
  const value = known.get(key) ?? compute();
  known.set(key, value);
  return value;
}

export function callsFrom(symbol: SymbolVersion | undefined): Reference[] {
  if (!symbol) return [];
  const { body } = symbol.version;
  const index = remembered(callIndexes, body, () =>
    groupBy(
      body.references.filter(({ called }) => called),
      ({ within }) => within,
    ),
  );
  return index.get(symbol.declaration.name) ?? [];
}

export function membersOf(outline: Outline, owner: string): Declaration[] {
  return (
    remembered(memberIndexes, outline, () =>
      groupBy(outline.declarations.values(), (each) => each.owner),
    ).get(owner) ?? []
  );
}

/** Whether other files can reach it. The owner of a method may be declared in another file. */
export function isExported(outline: Outline, declaration: Declaration): boolean {
  const { name, owner, visibility } = declaration;
  if (!owner)
    return remembered(exportIndexes, outline, () => new Set(outline.exports.values())).has(name);
  const holder = outline.declarations.get(owner);
  return visibility !== 'private' && (holder ? isExported(outline, holder) : /^[A-Z]/.test(owner));
}

function calledNames(symbol: SymbolVersion | undefined): string[] {
  const direct = callsFrom(symbol).filter(
    ({ chain, implied }) => implied <= 1 && chain.length <= 3,
  );
  return unique(direct.map(({ chain, implied }) => chain.slice(implied).join('.')));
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
  const [oldCalls, newCalls] = [calledNames(before), calledNames(after)];
  const same = before && after && fingerprintOf(before) === fingerprintOf(after);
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
    addedCalls: newCalls.filter((name) => !oldCalls.includes(name)),
    removedCalls: oldCalls.filter((name) => !newCalls.includes(name)),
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
