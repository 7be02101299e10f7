import { ownName, type Declaration } from '../../languages/outline/outline.js';
import { membersOf } from '../../languages/outline/members.js';
import { readerFor } from '../../languages/outline/readers.js';
import { groupBy } from '../../collections.js';
import { extensionOf, folderOf } from '../../text/paths.js';
import type { FileEdit, Version } from './file-edits.js';

export interface SymbolVersion {
  path: string;
  declaration: Declaration;
  version: Version;
}

/** A declaration on both sides of the change, or on one. */
export interface SymbolEdit {
  before?: SymbolVersion;
  after?: SymbolVersion;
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

function linesOf({ version, declaration }: SymbolVersion): string[] {
  return declaration.spans.flatMap(({ line, endLine }) => version.lines.slice(line - 1, endLine));
}

function symbolsOf(version: Version | undefined): SymbolVersion[] {
  if (!version) return [];
  return [...version.outline.declarations.values()].map((declaration) => ({
    path: version.path,
    declaration,
    version,
  }));
}

function tellingLines(symbol: SymbolVersion): string[] {
  const name = ownName(symbol.declaration.name);
  return linesOf(symbol)
    .map((line) => line.replaceAll(name, '').trim())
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

class Matcher {
  readonly edits: SymbolEdit[] = [];
  readonly gone = new Set<SymbolVersion>();
  readonly come = new Set<SymbolVersion>();

  constructor(private readonly newPaths: ReadonlyMap<string, string>) {}

  pair(before: SymbolVersion, after: SymbolVersion): void {
    this.gone.delete(before);
    this.come.delete(after);
    this.edits.push({ before, after, moved: this.fileOf(before) !== after.path });
  }

  fileOf({ path }: SymbolVersion): string {
    return this.newPaths.get(path) ?? path;
  }

  /** Pairs the symbols that alone on their sides have some key. */
  pairBy(
    keyOf: (symbol: SymbolVersion, isOld: boolean) => string | undefined,
    isLikely: (old: SymbolVersion, current: SymbolVersion) => boolean = () => true,
  ): void {
    const news = groupBy(this.come, (symbol) => keyOf(symbol, false));
    for (const [key, [old, ...rivals]] of groupBy(this.gone, (symbol) => keyOf(symbol, true))) {
      const [current, ...others] = news.get(key) ?? [];
      const alone = key !== undefined && rivals.length + others.length === 0;
      if (alone && old && current && isLikely(old, current)) this.pair(old, current);
    }
  }

  pairSimilar(placeOf: (symbol: SymbolVersion, isOld: boolean) => string | undefined): void {
    const news = groupBy(this.come, (symbol) => placeOf(symbol, false));
    for (const [place, olds] of groupBy(this.gone, (symbol) => placeOf(symbol, true))) {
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

/** Matches each declaration of the changed files with what became of it: kept, moved or renamed. */
export function matchSymbols(files: readonly FileEdit[]): SymbolEdit[] {
  const newPaths = new Map(
    files.flatMap(({ before, after }) =>
      before && after ? [[before.path, after.path] as const] : [],
    ),
  );
  const matcher = new Matcher(newPaths);
  for (const { before, after } of files) {
    for (const symbol of symbolsOf(before)) matcher.gone.add(symbol);
    for (const symbol of symbolsOf(after)) matcher.come.add(symbol);
  }

  function language({ path }: SymbolVersion): string {
    return readerFor(path)?.extensions[0] ?? extensionOf(path);
  }
  function fileOf(symbol: SymbolVersion, isOld: boolean): string {
    return isOld ? matcher.fileOf(symbol) : symbol.path;
  }
  function movable(symbol: SymbolVersion): string | undefined {
    const { name, kind, owner } = symbol.declaration;
    return owner || name === 'default' ? undefined : `${language(symbol)} ${kind} ${name}`;
  }
  function topLevel(symbol: SymbolVersion, isOld: boolean): string | undefined {
    return symbol.declaration.owner
      ? undefined
      : `${fileOf(symbol, isOld)} ${symbol.declaration.kind}`;
  }
  function withCode(keyOf: typeof topLevel): typeof topLevel {
    return (symbol, isOld) => {
      const key = keyOf(symbol, isOld);
      // Two classes are alike in their members, which have fingerprints of their own.
      const members = membersOf(symbol.version.outline, symbol.declaration.name)
        .filter(({ traits }) => !traits.includes('constructor'))
        .map(({ name }) => ownName(name))
        .sort()
        .join();
      const fingerprint = fingerprintOf(symbol);
      return key && fingerprint && `${key} ${fingerprint} ${members}`;
    };
  }

  matcher.pairBy((symbol, isOld) => `${fileOf(symbol, isOld)} ${symbol.declaration.name}`);
  matcher.pairBy(withCode(movable));
  matcher.pairBy(movable, isAkin);
  matcher.pairBy(withCode(topLevel));
  matcher.pairSimilar(topLevel);

  // Members go where their owner went.
  const owners = new Map<string, string>();
  function ownerOf(symbol: SymbolVersion, isOld: boolean): string | undefined {
    const { owner } = symbol.declaration;
    return (
      owner &&
      ((isOld && owners.get(`${symbol.path} ${owner}`)) || `${fileOf(symbol, isOld)} ${owner}`)
    );
  }
  for (let paired = 0; paired < matcher.edits.length;) {
    for (const { before, after } of matcher.edits.slice(paired)) {
      owners.set(
        `${before?.path} ${before?.declaration.name}`,
        `${after?.path} ${after?.declaration.name}`,
      );
    }
    paired = matcher.edits.length;
    matcher.pairBy((symbol, isOld) => {
      const { name, traits, owner } = symbol.declaration;
      return (
        owner && `${ownerOf(symbol, isOld)} ${traits.includes('constructor') ? '' : ownName(name)}`
      );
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
    ...[...matcher.come].map((after) => ({ after })),
    ...[...matcher.gone].map((before) => ({ before })),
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
