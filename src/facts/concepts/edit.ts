import type { ChangedFile } from '../../change/change.js';
import { groupBy, unique } from '../../collections.js';
import { hunkLines, type Hunk } from '../../git/hunks.js';
import { nameOf } from '../../text/paths.js';
import { words } from '../../text/phrases.js';
import type { CodeFacts } from '../code-facts.js';
import type { ChangedSymbol } from '../code-schema.js';
import type { BareContract } from '../contract-schema.js';

export type ConceptFacts = Pick<CodeFacts, 'symbols' | 'calls' | 'tests'> & {
  contracts: readonly BareContract[];
};

/** A changed file, with what is known about it. */
export interface Edit {
  file: ChangedFile;
  path: string;
  symbols: ChangedSymbol[];
  contracts: BareContract[];
  /** The words on its added and deleted lines. */
  addedWords: ReadonlySet<string>;
  deletedWords: ReadonlySet<string>;
  /** Changed lines, capped so that one long file does not outweigh an idea. */
  weight: number;
}

const heaviest = 300;

function wordsOn(file: ChangedFile, type: 'added' | 'deleted'): Set<string> {
  const lines = file.kind === 'lock' ? [] : hunkLines(file.hunks, type);
  return new Set(lines.flatMap(({ text }) => text.match(/[\p{L}\w$]+/gu) ?? []));
}

/** The lines of some hunks before the change, and after it. */
export function sidesOf(hunks: readonly Hunk[]): [before: string[], after: string[]] {
  const lines = hunks.flatMap((hunk) => hunk.lines);
  function except(other: 'added' | 'deleted'): string[] {
    return lines.filter(({ type }) => type !== other).map(({ text }) => text);
  }
  return [except('added'), except('deleted')];
}

export function editsOf(files: readonly ChangedFile[], facts: ConceptFacts): Edit[] {
  const symbols = groupBy(facts.symbols, ({ path }) => path);
  const contracts = groupBy(facts.contracts, ({ path }) => path);
  return files.map((file) => {
    const paths = file.oldPath ? [file.path, file.oldPath] : [file.path];
    return {
      file,
      path: file.path,
      symbols: paths.flatMap((path) => symbols.get(path) ?? []),
      contracts: paths.flatMap((path) => contracts.get(path) ?? []),
      addedWords: wordsOn(file, 'added'),
      deletedWords: wordsOn(file, 'deleted'),
      weight: Math.min(file.added + file.deleted, heaviest) + 1,
    };
  });
}

export function isData({ path, contracts }: Edit): boolean {
  return /\.(sql|prisma)$/.test(path) || contracts.some(({ kind }) => kind === 'database');
}

export function isCode(edit: Edit): boolean {
  return edit.file.kind === 'source' && !isData(edit);
}

/** Whether it brings something of its own, and does not merely follow another edit. */
export function introduces({ file, symbols, contracts }: Edit): boolean {
  return (
    file.status === 'added' ||
    symbols.some(({ change, kind }) => change === 'added' && kind !== 'constant') ||
    contracts.some(({ change, breaking }) => change === 'added' || breaking)
  );
}

/** The words by which other files refer to what this edit changed. */
export function namesOf({ symbols, contracts }: Edit): string[] {
  const members = contracts.flatMap((it) => [
    ...(it.addedMembers ?? []),
    ...(it.removedMembers ?? []),
  ]);
  const names = [
    ...[...symbols, ...contracts].map(({ name }) => name),
    ...members.filter(isDistinctive),
  ];
  return unique(names.map((name) => name.match(/[\p{L}\w$]+/gu)?.at(-1) ?? '')).filter(
    (name) => name.length > 2,
  );
}

/** `create` is a word before it is a function; `createUser` is not. */
export function isDistinctive(name: string): boolean {
  return /.[A-Z_\d]/.test(name);
}

/** `auth` for `auth.ts`, `auth/index.ts`, `test_auth.py` and `AuthTest.java`. */
export function stemOf(path: string): string {
  const name = nameOf(path.replace(/\/(index|__init__|mod|readme)\.[\w.]+$/i, '')).replace(
    /\..*/,
    '',
  );
  return words(name)
    .filter((word) => !/^(tests?|spec|it)$/.test(word))
    .join('');
}

export function mentions(edit: Edit, word: string): boolean {
  return edit.addedWords.has(word) || edit.deletedWords.has(word);
}

/** The words that it takes out and puts in. Files with the same ones had the same thing done to them. */
export function substitutionOf({ addedWords, deletedWords }: Edit) {
  return {
    out: [...deletedWords].filter((word) => !addedWords.has(word)).sort(),
    into: [...addedWords].filter((word) => !deletedWords.has(word)).sort(),
  };
}
