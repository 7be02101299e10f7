import type { Change, ChangedFile } from '../../change/change.js';

import { isLocated, type Located } from '../../languages/outline/linker.js';
import {
  ownName,
  type Declaration,
  type Outline,
  type Reference,
} from '../../languages/outline/outline.js';
import { languageOf } from '../../languages/languages.js';
import { append, compareText } from '../../collections.js';
import { hunkLines, type Hunk } from '../../git/hunks.js';
import { limits } from '../../limits.js';
import { count as quantity } from '../../text/phrases.js';
import type { Contract } from '../contract-schema.js';
import type { Difference } from './differences.js';
import { symbolKey, type Sides } from './sides.js';

interface Reading {
  outline: Outline;
  references: Reference[];
}

export type Use = NonNullable<Contract['uses']>[number];

/** A symbol whose uses are wanted. */
export interface Sought {
  before: Located;
  after?: Located;
  /** The file through which callers got it, when that is not its own. */
  through?: string;
  /** Its old name or place is gone, so look for those who still go there. */
  gone: boolean;
  /** The fields that changed: reading one is a use, and reading any other is not. */
  members: string[];
  /** Of the mentions of the type itself, which count. All do, unless said otherwise. */
  constructions?: 'only' | 'none';
  /** That of each breaking difference. */
  reaches?: Difference['reach'][];
}

/** The files that may mention what is sought: importers, and theirs through barrels and subclasses. */
async function findCandidates(
  sides: Sides,
  sought: readonly Sought[],
  names: Set<string>,
): Promise<string[]> {
  const { codebase } = sides.head;
  const symbols = sought.flatMap(({ before, after }) => (after ? [before, after] : [before]));
  const homes = new Set([
    ...symbols.map(({ path }) => path),
    ...sought.flatMap(({ through }) => through ?? []),
  ]);
  const owners = symbols.flatMap(({ declaration: { owner, name, fields } }) =>
    (owner ?? fields.length > 0) ? ownName(owner ?? name) : [],
  );
  const ownerNames = new Set(owners);
  const reached = new Set(homes);
  const followed = new Set(homes);

  for (const path of followed) {
    const fresh = [sides.base, sides.head]
      .flatMap((side) => side.codebase.graph.importersOf(path))
      .filter((file) => codebase.sources.snapshot.has(file) && !reached.has(file));
    const words = await Promise.all(fresh.map((file) => codebase.words(file)));
    for (const [index, file] of fresh.entries()) {
      reached.add(file);
      const mentioned = [...(words[index] ?? [])];
      if (mentioned.some((word) => ownerNames.has(word))) followed.add(file);
      if (!(await codebase.mayForward(file))) continue;
      const mayPassOn =
        mentioned.some((word) => names.has(word)) ||
        /\*|require\(|\bmod /.test((await codebase.sources.text(file)) ?? '');
      if (mayPassOn) followed.add(file);
    }
  }
  return [...reached].filter((path) => codebase.sources.snapshot.has(path) && languageOf(path));
}

/** Adds the other names that a file gives to what is sought. */
function learnAliases(outline: Outline, names: Set<string>): void {
  for (const [local, imported] of outline.imports)
    if (names.has(imported.names.at(-1) ?? '')) names.add(local);
  for (const [exported, local] of outline.exports) if (names.has(local)) names.add(exported);
}

/** Tells whether lines were added to a reference, or deleted from within it. */
function createEditTest(hunks: readonly Hunk[] = []) {
  const added = new Set(hunkLines(hunks, 'added').map(({ newLine }) => newLine));
  const cuts = new Set(hunkLines(hunks, 'deleted').map(({ newLine }) => newLine));
  return ({ line, endLine }: Reference): boolean => {
    for (let at = line + 1; at <= endLine; at++) if (added.has(at) || cuts.has(at)) return true;
    return added.has(line);
  };
}

function fits({ overloads }: Declaration, count: number | undefined): boolean {
  if (count === undefined || overloads.length === 0) return true;
  return overloads.some(({ parameters }) => {
    const needed = parameters.filter(({ optional }) => !optional).length;
    return count >= needed && (count <= parameters.length || parameters.some(({ rest }) => rest));
  });
}

function isUnaffected(
  { reaches, after }: Sought,
  { argumentCount, discarded, keywords }: Reference,
): boolean {
  if (!reaches || !after) return false;
  const counted = argumentCount !== undefined && fits(after.declaration, argumentCount);
  return reaches.every((reach) => {
    if (typeof reach === 'object') return counted && !keywords?.includes(reach.keyword);
    return (reach === 'count' && counted) || (reach === 'result' && discarded);
  });
}

class UseFinder {
  readonly uses = new Map<Sought, Use[]>();
  readonly #current = new Map<string, Sought[]>();
  readonly #former = new Map<string, Sought[]>();

  constructor(
    private readonly sides: Sides,
    sought: readonly Sought[],
    private readonly names: ReadonlySet<string>,
  ) {
    for (const each of sought) {
      if (each.after && !each.through) append(this.#current, symbolKey(each.after), each);
      if (each.gone || each.members.length > 0) append(this.#former, symbolKey(each.before), each);
    }
  }

  async search(path: string, reading: Reading, file: ChangedFile | undefined): Promise<void> {
    const { outline } = reading;
    const isEdited = createEditTest(file?.hunks);
    const found = new Map<Sought, Map<number, Use>>();
    const former = await this.#formerOutline(file?.oldPath ?? path, outline);
    const imports = [...outline.imports].map(([local, { line }]) => ({
      chain: [local],
      implied: 0,
      line,
      endLine: line,
      start: 0,
      end: 0,
      called: false,
    }));

    for (const references of [reading.references, imports]) {
      const referenced = new Set(found.keys());
      for (const reference of references) {
        for (const { sought, broken } of await this.#matches(path, reference, outline, former)) {
          // An import is a use only when it is all that is left, and leads nowhere.
          if (references === imports && (!broken || referenced.has(sought))) continue;
          const { line } = reference;
          const lines = found.get(sought) ?? new Map<number, Use>();
          if (lines.get(line)?.broken) continue;
          const updated = sought.gone ? !broken : isEdited(reference);
          const unaffected = (!broken && !updated && isUnaffected(sought, reference)) || undefined;
          lines.set(line, { path, line, updated, broken: broken || undefined, unaffected });
          found.set(sought, lines);
        }
      }
    }
    for (const [sought, lines] of found)
      for (const use of lines.values()) append(this.uses, sought, use);
  }

  /** The file as it is now, still holding the declarations that it lost. */
  async #formerOutline(oldPath: string, outline: Outline): Promise<Outline | undefined> {
    if (this.#former.size === 0) return undefined;
    const { codebase } = this.sides.base;
    const old = codebase.sources.snapshot.has(oldPath)
      ? await codebase.outline(oldPath)
      : undefined;
    const kept = [...(old?.declarations ?? [])].filter(([name]) => !outline.imports.has(name));
    return { ...outline, declarations: new Map([...outline.declarations, ...kept]) };
  }

  async #matches(
    path: string,
    reference: Reference,
    outline: Outline,
    former: Outline | undefined,
  ): Promise<{ sought: Sought; broken: boolean }[]> {
    const { chain, implied } = reference;
    const imported = implied === 0 ? outline.imports.get(chain[0] ?? '') : undefined;
    const renamable =
      imported && this.names.has('default') && (imported.names.at(-1) ?? 'default') === 'default';
    const written = [imported?.names.at(-1) ?? '', ...chain.slice(implied)];
    if (!renamable && !written.some((name) => this.names.has(name))) return [];

    const trail = await this.sides.head.trail(path, reference);
    const matches = trail.flatMap((place, index) => {
      if (index < implied || !isLocated(place)) return [];
      const isLast = index === chain.length - 1;
      const count = isLast ? reference.argumentCount : undefined;
      const made = isLast && makes(reference, outline);
      const misfits = !place.field && !fits(place.declaration, count);
      return soughtAt(this.#current, place)
        .filter(
          ({ constructions }) =>
            !constructions || place.field || (constructions === 'only' && made),
        )
        .filter(({ before, after }) => !isInside(path, reference, after ?? before))
        .map((sought) => ({ sought, broken: misfits && fits(sought.before.declaration, count) }));
    });
    const lost = trail.findIndex(
      (place) => typeof place !== 'object' || ('files' in place && place.files.length === 0),
    );
    if (!former || lost < 0) return matches;
    const oldTrail = await this.sides.base.trail(path, reference, former);
    const stale = oldTrail
      .slice(Math.max(lost, implied))
      .filter(isLocated)
      .flatMap((place) => soughtAt(this.#former, place).filter(({ gone }) => gone || place.field));
    return [...matches, ...stale.map((sought) => ({ sought, broken: true }))];
  }
}

function soughtAt(index: ReadonlyMap<string, Sought[]>, place: Located): Sought[] {
  const sought = index.get(symbolKey(place)) ?? [];
  return sought.filter(({ members }) => !place.field || members.includes(place.field.name));
}

/** Whether a reference constructs, extends or implements what it names. */
function makes({ called, builds, within, chain, line }: Reference, outline: Outline): boolean {
  const holder = outline.declarations.get(within ?? '');
  const inherits = holder?.supertypes.some(
    (type) => type.form === 'named' && type.name === chain.at(-1),
  );
  return called || builds === true || (inherits === true && line <= (holder?.line ?? 0) + 1);
}

/** A type's mentions of itself are no uses of it. */
function isInside(path: string, { within, called, builds }: Reference, symbol: Located): boolean {
  const { name, kind } = symbol.declaration;
  if (path !== symbol.path || called || builds || kind === 'function') return false;
  return within === name || within?.startsWith(`${name}.`) === true;
}

/** Where the head uses each symbol. All are sought in one pass, so that no file is searched twice. */
export async function findUses(
  change: Change,
  sides: Sides,
  sought: readonly Sought[],
): Promise<Map<Sought, Use[]>> {
  if (sought.length === 0) return new Map();
  const { codebase } = sides.head;
  const symbols = sought.flatMap(({ before, after }) => [before, after ?? before]);
  const names = new Set([
    ...symbols.map(({ declaration }) => ownName(declaration.name)),
    ...sought.flatMap(({ members }) => members),
  ]);
  const sources = sought.flatMap(({ before, through }) => [before.path, through ?? before.path]);
  for (const path of new Set(sources)) {
    const outline = await sides.base.codebase.outline(path);
    if (outline) learnAliases(outline, names);
  }
  const candidates = await findCandidates(sides, sought, names);
  const unsearched = candidates.splice(limits.searchedFiles).length;
  if (unsearched > 0) {
    const reason = `uses are sought in the nearest ${quantity(limits.searchedFiles, 'file')} only, which leaves out ${quantity(unsearched, 'file')}`;
    sides.skipped.push({ reason });
  }
  const readings = new Map<string, Reading>();
  // Nearest first, so that a barrel's aliases are known before its importers are judged.
  for (const path of candidates) {
    const mentions =
      names.has('default') || [...(await codebase.words(path))].some((word) => names.has(word));
    if (!mentions) continue;
    try {
      const { outline, references } = await codebase.parse(path);
      learnAliases(outline, names);
      readings.set(path, { outline, references: references() });
    } catch (error) {
      // The import graph names a file that does not parse.
      if (!(error instanceof SyntaxError || error instanceof RangeError)) throw error;
    }
  }

  const files = new Map(change.files.map((file) => [file.path, file]));
  const finder = new UseFinder(sides, sought, names);
  for (const [path, reading] of [...readings].sort(([a], [b]) => compareText(a, b)))
    await finder.search(path, reading, files.get(path));
  return finder.uses;
}
