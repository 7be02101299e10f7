import { ownName, type Declaration } from '../../languages/outline/outline.js';
import { membersOf } from '../../languages/outline/members.js';
import { languageOf } from '../../languages/languages.js';
import { groupBy } from '../../collections.js';
import { extensionOf, folderOf } from '../../text/paths.js';
import type { FileEdit, Version } from './file-edits.js';

export interface SymbolVersion {
  path: string;
  declaration: Declaration;
  version: Version;
  /** Its file's path after the change, so that both sides of a renamed file agree. */
  home: string;
}

/** A declaration on both sides of the change, or on one. */
export interface SymbolEdit {
  before?: SymbolVersion;
  after?: SymbolVersion;
  latest: SymbolVersion;
  /** It left one file for another, rather than going along with its file. */
  moved?: boolean;
}

/** `undefined` for a symbol that no hunk comes near. */
function fingerprintOf({ version, declaration }: SymbolVersion): string | undefined {
  return version.body.fingerprints.get(declaration.name);
}

export function isSameCode(before: SymbolVersion, after: SymbolVersion): boolean {
  const [old, current] = [fingerprintOf(before), fingerprintOf(after)];
  return old === current || old === undefined || current === undefined;
}

function symbolsOf(version: Version | undefined, home: string): SymbolVersion[] {
  if (!version) return [];
  const declarations = [...version.outline.declarations.values()];
  return declarations.map((declaration) => ({ path: version.path, declaration, version, home }));
}

function tellingLines({ version, declaration }: SymbolVersion): string[] {
  return declaration.spans
    .flatMap(({ line, endLine }) => version.lines.slice(line - 1, endLine))
    .map((line) => line.replaceAll(ownName(declaration.name), '').trim())
    .filter((line) => /\w/.test(line));
}

function similarity(a: readonly string[], b: readonly string[]): number {
  const known = new Set(a);
  return b.filter((line) => known.has(line)).length / Math.max(a.length, b.length, 1);
}

/** Two files may each have a `handler` or `Props` that has nothing to do with the other's. */
function isAkin(old: SymbolVersion, current: SymbolVersion): boolean {
  const sameSignature = old.declaration.signature === current.declaration.signature;
  const isOffered = old.version.outline.exports.has(old.declaration.name);
  const near = isOffered && (sameSignature || folderOf(old.path) === folderOf(current.path));
  return near || similarity(tellingLines(old), tellingLines(current)) >= 0.4;
}

function isApartFromOwner({ version, declaration }: SymbolVersion): boolean {
  return !version.outline.declarations.has(declaration.owner ?? '');
}

/** Past this many pairs in one file, only identical code counts as renamed. */
const mostPairs = 2500;

/** `undefined` for a symbol that the key is not meant to pair. */
type KeyOf = (symbol: SymbolVersion) => string | undefined;

class Matcher {
  readonly edits: SymbolEdit[] = [];

  constructor(
    readonly gone: Set<SymbolVersion>,
    readonly come: Set<SymbolVersion>,
  ) {}

  pair(before: SymbolVersion, after: SymbolVersion): void {
    this.gone.delete(before);
    this.come.delete(after);
    this.edits.push({ before, after, latest: after, moved: before.home !== after.home });
  }

  /** Pairs the symbols that alone on their sides have some key. */
  pairBy(keyOf: KeyOf, isLikely: typeof isAkin = () => true): void {
    const news = groupBy(this.come, keyOf);
    for (const [key, [old, ...rivals]] of groupBy(this.gone, keyOf)) {
      const [current, ...others] = news.get(key) ?? [];
      const alone = key !== undefined && rivals.length + others.length === 0;
      if (alone && old && current && isLikely(old, current)) this.pair(old, current);
    }
  }

  pairSimilar(placeOf: KeyOf): void {
    const news = groupBy(this.come, placeOf);
    for (const [place, olds] of groupBy(this.gone, placeOf)) {
      const candidates = place === undefined ? [] : (news.get(place) ?? []);
      if (candidates.length === 0 || olds.length * candidates.length > mostPairs) continue;
      const texts = new Map(candidates.map((symbol) => [symbol, tellingLines(symbol)]));
      for (const old of olds) {
        const lines = tellingLines(old);
        const alike = [...texts].filter(
          ([symbol, text]) => this.come.has(symbol) && similarity(lines, text) >= 0.7,
        );
        if (lines.length >= 3 && alike.length === 1 && alike[0]) this.pair(old, alike[0][0]);
      }
    }
  }
}

function language({ path }: SymbolVersion): string {
  return languageOf(path)?.extensions[0] ?? extensionOf(path);
}

function movable(symbol: SymbolVersion): string | undefined {
  const { name, kind, owner } = symbol.declaration;
  return owner || name === 'default' ? undefined : `${language(symbol)} ${kind} ${name}`;
}

function topLevel({ home, declaration }: SymbolVersion): string | undefined {
  return declaration.owner ? undefined : `${home} ${declaration.kind}`;
}

function withCode(keyOf: KeyOf): KeyOf {
  return (symbol) => {
    const [key, fingerprint] = [keyOf(symbol), fingerprintOf(symbol)];
    // Two classes are alike in their members, which have fingerprints of their own.
    const members = membersOf(symbol.version.outline, symbol.declaration.name)
      .filter(({ traits }) => !traits.includes('constructor'))
      .map(({ name }) => ownName(name));
    return key && fingerprint && `${key} ${fingerprint} ${members.sort().join()}`;
  };
}

/** Matches each declaration of the changed files with what became of it: kept, moved or renamed. */
export function matchSymbols(files: readonly FileEdit[]): SymbolEdit[] {
  const gone = new Set(files.flatMap(({ before, file }) => symbolsOf(before, file.path)));
  const come = new Set(files.flatMap(({ after, file }) => symbolsOf(after, file.path)));
  const matcher = new Matcher(gone, come);
  matcher.pairBy(({ home, declaration }) => `${home} ${declaration.name}`);
  matcher.pairBy(withCode(movable));
  matcher.pairBy(movable, isAkin);
  matcher.pairBy(withCode(topLevel));
  matcher.pairSimilar(topLevel);

  // Members go where their owner went.
  const owners = new Map<string, string>();
  function ownerOf(symbol: SymbolVersion): string | undefined {
    const { owner } = symbol.declaration;
    const successor = gone.has(symbol) ? owners.get(`${symbol.path} ${owner}`) : undefined;
    return owner && (successor ?? `${symbol.home} ${owner}`);
  }
  for (let paired = 0; paired < matcher.edits.length;) {
    for (const { before, latest } of matcher.edits.slice(paired)) {
      const successor = `${latest.path} ${latest.declaration.name}`;
      owners.set(`${before?.path} ${before?.declaration.name}`, successor);
    }
    paired = matcher.edits.length;
    matcher.pairBy((symbol) => {
      const { name, traits, owner } = symbol.declaration;
      return owner && `${ownerOf(symbol)} ${traits.includes('constructor') ? '' : ownName(name)}`;
    });
  }
  matcher.pairBy(
    (symbol) => symbol.declaration.owner && `${language(symbol)} ${symbol.declaration.name}`,
    (old, current) => isApartFromOwner(old) || isApartFromOwner(current),
  );
  matcher.pairBy(withCode(ownerOf));
  matcher.pairSimilar(ownerOf);

  return [
    ...matcher.edits,
    ...[...come].map((after) => ({ after, latest: after })),
    ...[...gone].map((before) => ({ before, latest: before })),
  ];
}

export function isRenamed({ before, after }: SymbolEdit): boolean {
  if (!before || !after || after.declaration.traits.includes('constructor')) return false;
  return ownName(before.declaration.name) !== ownName(after.declaration.name);
}

export function isChanged(edit: SymbolEdit): boolean {
  const { before, after } = edit;
  if (!before || !after || isRenamed(edit)) return true;
  return !isSameCode(before, after) || (edit.moved === true && !after.declaration.owner);
}
