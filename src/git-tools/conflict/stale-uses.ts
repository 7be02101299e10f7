import { append, unique } from '../../collections.js';
import { editsOf, isSame, type Edit } from '../../text/line-edits.js';
import { folderOf, nameOf } from '../../text/paths.js';
import { leadsTo, specifierOf } from './modules.js';
import { declaredIn, familyOf, introducedIn, isImport, isListed, namesIn } from './names.js';
import { splitLines, type Region } from './regions.js';
import type { Removals, RemovedElsewhere, SideName } from './removed-elsewhere.js';

/** A line that one side adds, with a name that the other takes away. */
interface StaleUse {
  /** The line as latin1, like those of a region. */
  text: string;
  reason: string;
}

const withoutNames =
  /\.(md|rst|txt|adoc)$|(^|\/)(\.\w*ignore|authors|contributors|changelog|changes|history|news)$/i;

/** In these languages, a name from another file is imported or qualified. */
const needsImports = /^\.(js|py|rs)$/;

/** Lines can merge without a fault and still not work together. It looks at the whole file. */
export async function findStaleUses(
  path: string,
  contents: Record<keyof Region, Buffer>,
  elsewhere: RemovedElsewhere,
): Promise<StaleUse[]> {
  if (withoutNames.test(path)) return [];
  const base = splitLines(contents.base.toString());
  async function versionOf(side: SideName): Promise<Version> {
    const lines = splitLines(contents[side].toString());
    return new Version(side, path, base, lines, await elsewhere(side, path));
  }
  const [ours, theirs] = [await versionOf('ours'), await versionOf('theirs')];
  return [...ours.staleUsesIn(theirs), ...theirs.staleUsesIn(ours)];
}

/** One side's version of a file, as edits to the base. */
class Version {
  readonly #edits: Edit[];
  readonly #names: Set<string>;
  readonly #added: Set<string>;
  /** The base lines that have each name. */
  readonly #mentions = new Map<string, number[]>();

  constructor(
    readonly side: SideName,
    readonly path: string,
    private readonly base: string[],
    private readonly lines: string[],
    private readonly removals: Removals,
  ) {
    this.#edits = editsOf(base, lines);
    this.#names = new Set(lines.flatMap((line) => namesIn(line, path)));
    this.#added = new Set(this.#edits.flatMap((edit) => edit.lines));
    for (const [at, line] of base.entries()) {
      for (const name of new Set(namesIn(line, path))) append(this.#mentions, name, at);
    }
  }

  /** The lines that `user` adds and this side breaks. */
  staleUsesIn(user: Version): StaleUse[] {
    const { path } = this;
    const uses: StaleUse[] = [];
    for (const { start, end, lines } of user.#edits) {
      // A name that the replaced lines had is not a new use, nor is one that the new lines declare.
      const known = new Set(this.base.slice(start, end).flatMap((line) => namesIn(line, path)));
      for (const line of lines) {
        if (!isImport(line, path)) for (const name of declaredIn(line)) known.add(name);
        if (this.#added.has(line)) continue;
        const names = unique(namesIn(line, path)).filter((name) => !known.has(name));
        const losses = names.flatMap(
          (name) => this.#lossOf(name, start) ?? this.#lossElsewhere(name, line, user) ?? [],
        );
        const moved = this.#lossOfModule(line);
        const reasons = moved
          ? [`${moved}, and a new line of ${user.side} imports from there`]
          : losses.map((loss) => `${loss}, and a new line of ${user.side} has that name`);
        const text = Buffer.from(line).toString('latin1');
        uses.push(...reasons.map((reason) => ({ text, reason })));
      }
    }
    return uses;
  }

  /** What this side does to the meaning that `name` has at base line `place`, if it ends it. */
  #lossOf(name: string, place: number): string | undefined {
    const mentions = this.#mentions.get(name);
    if (!mentions) return undefined;
    // Scopes are not known, but what comes last before a use nearly always governs it.
    const nearestFirst = [
      ...mentions.filter((at) => at < place).reverse(),
      ...mentions.filter((at) => at >= place),
    ];
    const successor = this.#successorOf(name, nearestFirst[0] ?? 0);
    if (successor) return `${this.side} replaces \`${name}\` with \`${successor}\``;
    if (!this.#names.has(name)) return `${this.side} removes \`${name}\` from this file's code`;
    const origin = nearestFirst.find((at) => this.#introduces(this.base[at] ?? '', name));
    if (origin === undefined || !this.#drops(name, origin)) return undefined;
    return `${this.side} removes or replaces a line that introduces \`${name}\``;
  }

  #lossElsewhere(name: string, line: string, user: Version): string | undefined {
    const file = this.removals.declarations.get(name);
    // A name that this side goes on using here must mean something else.
    if (!file || file === this.path || this.#names.has(name)) return undefined;
    const isQualified = line.includes(`.${name}`) || line.includes(`::${name}`);
    const isImported = specifierOf(line, this.path) !== undefined || isListed(name, line);
    if (needsImports.test(familyOf(file)) && !isQualified && !isImported) return undefined;
    const isOwn = user.lines.some(
      (each) => !specifierOf(each, this.path) && this.#introduces(each, name),
    );
    return isOwn ? undefined : `${this.side} removes a declaration of \`${name}\` from \`${file}\``;
  }

  /** What this side does to the module that `line` imports, if it may no longer be there. */
  #lossOfModule(line: string): string | undefined {
    const specifier = specifierOf(line, this.path);
    if (!specifier) return undefined;
    const file = this.removals.files.find((each) => leadsTo(specifier, this.path, each));
    if (file) return `${this.side} moves or deletes \`${file}\``;

    const folder = folderOf(specifier);
    const [before = [], after = []] = [this.base, this.lines].map((lines) =>
      lines.flatMap((each) => specifierOf(each, this.path) ?? []),
    );
    if (!/\w/.test(folder) || after.some((each) => folderOf(each) === folder)) return undefined;
    const left = before.filter((each) => folderOf(each) === folder).map(nameOf);
    const arrived = after.find((each) => !before.includes(each) && left.includes(nameOf(each)));
    return arrived && `${this.side} imports \`${arrived}\` now, and nothing from \`${folder}\``;
  }

  #introduces(line: string, name: string): boolean {
    return line.includes(name) && introducedIn(line, this.path).includes(name);
  }

  #editAt(at: number): Edit | undefined {
    return this.#edits.find(({ start, end }) => start <= at && at < end);
  }

  #drops(name: string, at: number): boolean {
    const edit = this.#editAt(at);
    if (!edit) return false;
    const line = this.base[at] ?? '';
    const isTopLevel = /^\S/.test(line) || isImport(line, this.path);
    if (!isTopLevel) return !edit.lines.some((each) => this.#introduces(each, name));
    // It may have moved, or become one line of a list of imports.
    return ![...this.#added].some((each) => this.#introduces(each, name) || isListed(name, each));
  }

  /** The name, new to the file, that stands where `name` stood in a line that is otherwise the same. */
  #successorOf(name: string, at: number): string | undefined {
    const before = namesIn(this.base[at] ?? '', this.path);
    const lines = this.#editAt(at)?.lines ?? [];
    const shape = shapeOf(this.base[at] ?? '');
    for (const line of lines.filter((each) => shapeOf(each) === shape)) {
      const after = namesIn(line, this.path);
      const successor = after[before.indexOf(name)];
      if (!successor || after.includes(name) || this.#mentions.has(successor)) continue;
      const renamed = before.map((each) => (each === name ? successor : each));
      if (isSame(renamed, after)) return successor;
    }
    return undefined;
  }
}

function shapeOf(line: string): string {
  return line.replace(/[\p{L}\p{N}_\s]+/gu, '');
}
