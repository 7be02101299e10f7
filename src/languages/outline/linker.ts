import { languageOf } from '../languages.js';
import type { Codebase } from './codebase.js';
import { untyped, type Declaration, type Import, type Outline } from './outline.js';
import { alternativesOf, type Field, type Type } from './types.js';

export interface Located {
  path: string;
  declaration: Declaration;
  field?: Field;
  /** The module that is this value, and may have other exports beside it. */
  module?: Module;
}

interface Module {
  from: string;
  specifier: string;
  files: readonly string[];
}

/** `unknown` is in another project or an unreadable file; `undefined` is known not to exist. */
export type Place = Located | Module | 'unknown' | undefined;

/** The lookups under way, so that circular imports end. */
type Seen = Set<string>;

export function isLocated(place: Place): place is Located {
  return typeof place === 'object' && 'declaration' in place;
}

function isFound(place: Place): place is Located | Module {
  return typeof place === 'object';
}

/** Follows names to their declarations, through imports, re-exports, members and supertypes. */
export class Linker {
  readonly #wildcards = new WeakMap<Outline, { files: string[]; others: Place[] }>();

  constructor(readonly codebase: Codebase) {}

  /** The place of each name of a chain that is written in `path`. */
  async trail(
    path: string,
    { chain, within }: { chain: readonly string[]; within?: string },
    outline?: Outline,
    seen: Seen = new Set(),
  ): Promise<Place[]> {
    const [first = '', ...rest] = chain;
    const home = outline ?? (await this.codebase.outline(path));
    if (!home || first === untyped) return ['unknown'];
    let place = await this.#bareMember(path, home, first, within, new Set(seen));
    place ??= await this.#visible(path, home, first, new Set(seen));
    const places = [place];
    for (const [index, name] of rest.entries()) {
      place = await this.#step(place, name, new Set(seen), index < rest.length - 1);
      places.push(place);
    }
    return places;
  }

  /** What another file gets when it imports `name` from `path`. */
  async exported(path: string, name: string, seen: Seen = new Set()): Promise<Place> {
    const outline = await this.codebase.outline(path);
    if (!outline) return 'unknown';
    const local =
      outline.exports.get(name) ?? (languageOf(path)?.modules.sealed ? undefined : name);
    const own = local === undefined ? undefined : await this.#local(path, outline, local, seen);
    if (own) return own;
    const passed =
      name === 'default' ? undefined : await this.#throughWildcards(path, outline, name, seen);
    return passed ?? (outline.open ? 'unknown' : undefined);
  }

  /** What another file gets from `path` by a path of names, as through a namespace. */
  async exportedPath(path: string, [first = '', ...rest]: readonly string[]): Promise<Place> {
    let place = await this.exported(path, first);
    for (const [index, name] of rest.entries()) {
      place = await this.#step(place, name, new Set(), index < rest.length - 1);
    }
    return place;
  }

  /** A member of a class or type, its own or inherited. */
  async member(owner: Located, name: string, seen: Seen = new Set()): Promise<Place> {
    const { path, declaration } = owner;
    if (!enter(seen, `${path}\0${declaration.name}.${name}`)) return undefined;
    const outline = await this.codebase.outline(path);
    const qualified = `${declaration.name}.${name}`;
    const method = outline?.declarations.get(qualified);
    if (method) return { path, declaration: method };
    const field = declaration.fields.find((each) => each.name === name);
    if (field) return { path, declaration, field };
    const beside = outline && (await this.beside(path, outline, qualified));
    if (beside) return beside;

    let outcome: Place = declaration.traits.includes('open') ? 'unknown' : undefined;
    for (const supertype of declaration.supertypes) {
      const parent = await this.typeNamed(owner, supertype, seen);
      const inherited = isLocated(parent) ? await this.member(parent, name, seen) : 'unknown';
      if (isFound(inherited)) return inherited;
      outcome ??= inherited;
    }
    return outcome;
  }

  /** A declaration that the language shares with `path` without an import. */
  async beside(path: string, outline: Outline, name: string): Promise<Place> {
    const last = name.slice(name.lastIndexOf('.') + 1);
    const files = languageOf(path)?.modules.neighbours?.(this.codebase, path, name, outline) ?? [];
    for (const file of await this.codebase.mayHold(files, last)) {
      const declaration = (await this.codebase.outline(file))?.declarations.get(name);
      if (declaration) return { path: file, declaration };
    }
    return undefined;
  }

  /** The declaration of a type that `user` mentions, looking through wrappers such as pointers. */
  async typeNamed(user: Located, type: Type | undefined, seen: Seen = new Set()): Promise<Place> {
    const [named] = (type ? alternativesOf(type) : []).filter(
      ({ key }) => !/^(null|undefined|None)$/.test(key),
    );
    if (named?.form !== 'named') return 'unknown';
    if (languageOf(user.path)?.types.wrappers.includes(named.name)) {
      return this.typeNamed(user, named.arguments[0], seen);
    }
    const { owner, name } = user.declaration;
    const chain = named.name === 'Self' && owner ? [owner] : [...named.qualifier, named.name];
    return this.#end(user.path, chain, name, seen);
  }

  /** The files of the module that an import names. */
  async filesOf(path: string, wanted: Import): Promise<readonly string[]> {
    const place = await this.#imported(path, wanted, new Set());
    return (isLocated(place) ? place.module?.files : isFound(place) && place.files) || [];
  }

  async #end(path: string, chain: string[], within: string, seen: Seen): Promise<Place> {
    // Apart from the caller's lookups, which may pass the same names for another purpose.
    const key = `${path}\0${within}\0${chain.join('.')}`;
    const outer = [...seen].filter((entry) => entry.startsWith('type\0'));
    if (outer.includes(`type\0${key}`) || outer.length > 8) return 'unknown';
    const inner = new Set([...outer, `type\0${key}`]);
    return (await this.trail(path, { chain, within }, undefined, inner)).at(-1) ?? 'unknown';
  }

  async #bareMember(
    path: string,
    outline: Outline,
    name: string,
    within: string | undefined,
    seen: Seen,
  ): Promise<Place> {
    if (!languageOf(path)?.modules.bareMembers) return undefined;
    let declaration = outline.declarations.get(within ?? '');
    for (; declaration; declaration = outline.declarations.get(declaration.owner ?? '')) {
      if (declaration.kind === 'method' || declaration.kind === 'constant') continue;
      // A class's name also names its constructor, and a type is not sought among supertypes.
      const own = outline.declarations.get(`${declaration.name}.${name}`);
      if (own?.traits.includes('constructor') || (!own && /^[A-Z][a-z]|^[A-Z]$/.test(name)))
        continue;
      const found = await this.member({ path, declaration }, name, seen);
      if (isFound(found)) return found;
    }
    return undefined;
  }

  async #visible(path: string, outline: Outline, name: string, seen: Seen): Promise<Place> {
    const own =
      (await this.#local(path, outline, name, seen)) ?? (await this.beside(path, outline, name));
    if (own || outline.imports.has(name)) return own;
    const { sealed, barePaths } = languageOf(path)?.modules ?? {};
    const files = barePaths ? this.codebase.graph.resolve(path, name) : [];
    if (files.length > 0) return { from: path, specifier: name, files };
    return sealed ? undefined : this.#throughWildcards(path, outline, name, seen);
  }

  async #local(path: string, outline: Outline, name: string, seen: Seen): Promise<Place> {
    const declaration = outline.declarations.get(name);
    if (declaration) return { path, declaration };
    const imported = outline.imports.get(name);
    if (!imported || !enter(seen, `${path}\0${name}`)) return undefined;
    return this.#imported(path, imported, seen);
  }

  async #imported(from: string, wanted: Import, seen: Seen): Promise<Place> {
    const { files, names } = this.#locate(from, wanted);
    let place: Place = { from, specifier: wanted.specifier, files };
    for (const [index, name] of names.entries()) {
      place = await this.#step(place, name, seen, index < names.length - 1);
    }
    if (!isFound(place) || isLocated(place) || place.files.length !== 1) return place;
    const [file = ''] = place.files;
    const mayBeWhole = languageOf(file)?.modules.sealed && (await this.codebase.mayForward(file));
    if (!mayBeWhole || !(await this.codebase.outline(file))?.whole) return place;
    const whole = await this.exported(file, 'default', seen);
    return isLocated(whole) ? { ...whole, module: place } : place;
  }

  #locate(from: string, wanted: Import): { files: string[]; names: string[] } {
    const locate = languageOf(from)?.modules.locate;
    if (locate) return locate(this.codebase, from, wanted);
    return { files: this.codebase.graph.resolve(from, wanted.specifier), names: wanted.names };
  }

  async #step(place: Place, name: string, seen: Seen, more: boolean): Promise<Place> {
    if (!isFound(place)) return place;
    if (isLocated(place)) {
      const sibling = place.module && (await this.#among(place.module.files, name, seen));
      return isFound(sibling) ? sibling : this.#within(place, name, seen);
    }

    const inner = this.#submodule(place, name);
    if (inner?.files.length && more) return inner;
    const outcome =
      place.files.length === 0 ? 'unknown' : await this.#among(place.files, name, seen);
    if (isFound(outcome)) return outcome;
    if (inner && (inner.files.length > 0 || place.files.length === 0)) return inner;
    // A default import of a CommonJS module is the module.
    return outcome ?? (name === 'default' && (await this.#isCommonJs(place)) ? place : undefined);
  }

  async #isCommonJs({ files }: Module): Promise<boolean> {
    return (await this.codebase.words(files[0] ?? '')).has('exports');
  }

  #submodule({ from, specifier, files }: Module, name: string): Module | undefined {
    const longer = languageOf(from)?.modules.submodule?.(specifier, name);
    if (longer === undefined) return undefined;
    const found = this.codebase.graph.resolve(from, longer).filter((file) => !files.includes(file));
    return { from, specifier: longer, files: found };
  }

  /** A member of a class, or of the value that a function, constant or field gives. */
  async #within(place: Located, name: string, seen: Seen): Promise<Place> {
    const { path, declaration, field } = place;
    const { kind, traits, madeBy } = declaration;
    const holdsMembers = kind === 'class' || (kind === 'type' && !traits.includes('alias'));
    if (!field) {
      const member = await this.member(place, name, seen);
      if (holdsMembers || isFound(member)) return member;
    }
    const type = field ? field.type : (declaration.type ?? declaration.overloads[0]?.returns);
    const holder =
      !field && !type && madeBy
        ? await this.#end(path, madeBy, declaration.name, seen)
        : await this.typeNamed(place, type, seen);
    const progress =
      isLocated(holder) && enter(seen, `${holder.path}\0${holder.declaration.name}>${name}`);
    return progress ? this.#within(holder, name, seen) : 'unknown';
  }

  async #throughWildcards(
    path: string,
    outline: Outline,
    name: string,
    seen: Seen,
  ): Promise<Place> {
    if (outline.wildcards.length === 0 || !enter(seen, `${path}\0*${name}`)) return undefined;
    const { files, others } = await this.#wildcardsOf(path, outline);
    let outcome = await this.#among(files, name, seen);
    for (const place of others) {
      if (isFound(outcome)) break;
      outcome = (await this.#step(place, name, seen, false)) ?? outcome;
    }
    return outcome;
  }

  async #among(files: readonly string[], name: string, seen: Seen): Promise<Place> {
    let outcome: Place;
    for (const file of await this.codebase.mayHold(files, name)) {
      const found = await this.exported(file, name, seen);
      if (isFound(found)) return found;
      outcome ??= found;
    }
    return outcome;
  }

  /** The files that wildcards open, and apart from them the classes and foreign modules. */
  async #wildcardsOf(
    path: string,
    outline: Outline,
  ): Promise<{ files: string[]; others: Place[] }> {
    const known = this.#wildcards.get(outline);
    if (known) return known;
    const opened: { files: string[]; others: Place[] } = { files: [], others: [] };
    this.#wildcards.set(outline, opened);
    const places: Place[] = [];
    for (const wildcard of outline.wildcards)
      places.push(await this.#imported(path, wildcard, new Set()));
    const modules = places.flatMap((place) => (isFound(place) && !isLocated(place) ? place : []));
    opened.files = modules.flatMap(({ files }) => files);
    opened.others = places.filter(isLocated);
    if (modules.some(({ files }) => files.length === 0)) opened.others.push('unknown');
    return opened;
  }
}

function enter(seen: Seen, key: string): boolean {
  return !seen.has(key) && Boolean(seen.add(key));
}
