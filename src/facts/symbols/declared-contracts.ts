import { isLocated, type Located, type Place } from '../../languages/outline/linker.js';
import { exportNames, isExported } from '../../languages/outline/members.js';
import { ownName } from '../../languages/outline/outline.js';
import { languageOf } from '../../languages/languages.js';
import { append } from '../../collections.js';

import { compareDeclarations } from './compare-declarations.js';
import type { Difference } from './differences.js';
import { addition, alteration, removal, type Draft } from './drafts.js';
import type { FileEdit, Version } from './file-edits.js';
import { symbolKey, type Sides } from './sides.js';
import { ancestryOf } from './type-scope.js';
import { isChanged, isRenamed, type SymbolEdit, type SymbolVersion } from './symbol-edits.js';

function isContract(symbol: SymbolVersion | undefined): boolean {
  if (!symbol || !isExported(symbol.version.outline, symbol.declaration)) return false;
  return !symbol.declaration.traits.some(
    (trait) => trait === 'constructor' || trait === 'registered',
  );
}

/** A framework or, where types are nominal, a supertype settles its signature, and that is the contract. */
function isDictated(before: Located, after: Located): boolean {
  const overrides = [before, after].every(({ declaration }) =>
    declaration.traits.includes('override'),
  );
  return (
    after.declaration.traits.includes('registered') ||
    (overrides && languageOf(after.path)?.types.typing === 'nominal')
  );
}

function identityOf({ path, outline }: Version): string {
  return (
    languageOf(path)?.modules.identity?.(path, outline) ??
    path.replace(/(\/(index|mod|__init__))?(\.d)?\.\w+$/, '')
  );
}

/** An untouched function can change only through a private type of its file, and only where types are structural. */
function isSettled(edit: SymbolEdit, before: SymbolVersion, after: SymbolVersion): boolean {
  const isFunction = after.declaration.kind === 'function' || after.declaration.kind === 'method';
  const structural = languageOf(after.path)?.types.typing === 'structural';
  return (
    isFunction && !structural && before.path === after.path && isContract(after) && !isChanged(edit)
  );
}

function ownerKey({ path, declaration }: SymbolVersion): string {
  return symbolKey({ path, declaration: { name: declaration.owner ?? '' } });
}

function exportName({ version, declaration }: SymbolVersion): string {
  return exportNames(version.outline, declaration.name)[0] ?? '';
}

function move(before: Located, after: Located): Draft {
  return { ...removal(before, { kind: 'moved', to: after.path }, after), displaced: true };
}

/** Turns what became of each exported declaration into what its callers will find. */
export class DeclaredContracts {
  readonly #byOld = new Map<string, SymbolEdit>();
  readonly #byNew = new Map<string, SymbolEdit>();
  readonly #newNames = new Map<string, string>();
  /** The files that now answer to each module name. */
  readonly #modules = new Map<string, Version[]>();
  /** The methods that each type newly demands of its implementations. */
  readonly #demands = new Map<string, Difference[]>();

  constructor(
    private readonly sides: Sides,
    files: readonly FileEdit[],
    private readonly edits: readonly SymbolEdit[],
    private readonly generated: readonly string[],
  ) {
    for (const { after } of files) if (after) append(this.#modules, identityOf(after), after);
    for (const edit of edits) {
      const { before, after } = edit;
      if (before) this.#byOld.set(symbolKey(before), edit);
      if (after) this.#byNew.set(symbolKey(after), edit);
      if (before && after && isRenamed(edit) && /class|type/.test(after.declaration.kind)) {
        this.#newNames.set(ownName(before.declaration.name), ownName(after.declaration.name));
      }
    }
  }

  async draft(): Promise<Draft[]> {
    const drafts: Draft[] = [];
    for (const { before, after } of this.edits)
      if (!before && after) drafts.push(...(await this.#draftAdded(after)));
    for (const edit of this.edits)
      if (edit.before) drafts.push(...(await this.#draftExisting(edit, edit.before)));
    return drafts;
  }

  async compare(before: Located, after: Located): Promise<Draft[]> {
    const differences = await compareDeclarations(this.sides, before, after, this.#newNames);
    differences.push(...(this.#demands.get(symbolKey(after)) ?? []));
    return differences.length > 0 ? [alteration(before, after, differences)] : [];
  }

  async #draftAdded(after: SymbolVersion): Promise<Draft[]> {
    const { owner, traits } = after.declaration;
    if (!isContract(after) || traits.includes('override')) return [];
    const holder = this.#byNew.get(ownerKey(after));
    // The members of a new class are part of its contract.
    if (holder && !holder.before) return [];
    const name = ownName(after.declaration.name);
    const known = holder?.before
      ? await this.sides.base.member(holder.before, name)
      : await this.#formerExport(after);
    if (isLocated(known))
      return owner || this.#byOld.has(symbolKey(known)) ? [] : this.compare(known, after);
    if (!owner || !traits.includes('abstract')) return [addition(after)];
    const demand = { kind: 'abstract-method-added', name, breaking: true, added: name } as const;
    append(this.#demands, ownerKey(after), demand);
    return [];
  }

  async #formerExport({ path, declaration }: SymbolVersion): Promise<Place> {
    const { base } = this.sides;
    const existed = !declaration.owner && base.codebase.sources.snapshot.has(path);
    return existed ? base.exported(path, declaration.name) : undefined;
  }

  async #draftExisting(edit: SymbolEdit, before: SymbolVersion): Promise<Draft[]> {
    const { after } = edit;
    const holder = this.#byOld.get(ownerKey(before));
    if (!isContract(before)) {
      const opened = after && isContract(after) && (!holder || isContract(holder.before));
      return opened ? [addition(after, { kind: isRenamed(edit) ? 'new' : 'exported' })] : [];
    }
    if (after && isSettled(edit, before, after)) return [];
    // What happens to a class's members when it goes is told by the class.
    if (holder && !isContract(holder.after)) return [];
    const found = before.declaration.owner
      ? await this.#foundAsMember(before, after, holder)
      : await this.#foundAsExport(before, after);
    if (isLocated(found) && !found.field) {
      const drafts = isDictated(before, found) ? [] : await this.compare(before, found);
      if (after && isRenamed(edit) && isContract(after) && symbolKey(found) !== symbolKey(after))
        drafts.push(addition(after));
      return drafts;
    }
    if (found || before.declaration.traits.includes('override')) return [];
    return after ? this.#draftLost(edit, before, after) : [await this.#draftDeleted(before)];
  }

  async #draftDeleted(before: SymbolVersion): Promise<Draft> {
    const generated = await this.#generatedTwin(before);
    if (generated) return move(before, generated);
    if (!(await this.#mayBeInherited(before))) return removal(before, { kind: 'removed' });
    const { contract } = removal(before, { kind: 'maybe-inherited' });
    return { subject: before, contract: { ...contract, breaking: false } };
  }

  /** It still exists, but not where its callers look. */
  async #draftLost(
    edit: SymbolEdit,
    before: SymbolVersion,
    after: SymbolVersion,
  ): Promise<Draft[]> {
    const [old, current] = [before.declaration, after.declaration];
    if (current.traits.includes('registered')) return [];
    if (!isContract(after))
      return [removal(before, { kind: old.owner ? 'made-private' : 'unexported' })];
    if (isRenamed(edit)) {
      const renamed = removal(before, { kind: 'renamed', to: current.name }, after);
      Object.assign(renamed.contract, { renamedTo: current.name, after: current.signature });
      return [renamed, addition(after, { kind: 'successor', of: old.name })];
    }
    if (identityOf(before.version) !== identityOf(after.version))
      return [move(before, after), ...(await this.compare(before, after))];
    const names = { before: exportName(before), after: exportName(after) };
    return [removal(before, { kind: 'export-renamed', ...names }, after)];
  }

  /** Generated files have no symbols of their own in a report, but one may have taken this over. */
  async #generatedTwin({ path, declaration }: SymbolVersion): Promise<Located | undefined> {
    const { codebase } = this.sides.head;
    const candidates = this.generated.filter((file) => languageOf(file) === languageOf(path));
    for (const file of declaration.owner ? [] : candidates) {
      if (!(await codebase.words(file)).has(declaration.name)) continue;
      const twin = (await codebase.outline(file))?.declarations.get(declaration.name);
      if (twin) return { path: file, declaration: twin };
    }
    return undefined;
  }

  /** Where an override needs no mark, a method of a class with a foreign base may have been one. */
  async #mayBeInherited(method: SymbolVersion): Promise<boolean> {
    const holder = this.#byOld.get(ownerKey(method))?.after;
    const plainBase = languageOf(method.path)?.types.plainBase;
    if (!holder || !plainBase) return false;
    const { foreign } = await ancestryOf(this.sides.head, holder);
    return foreign.some((name) => !plainBase.test(name));
  }

  /** What those who import it as they did will get. */
  async #foundAsExport(before: SymbolVersion, after: SymbolVersion | undefined): Promise<Place> {
    const { version, path } = before;
    const stays = after && identityOf(after.version) === identityOf(version);
    const name = exportName(before);
    if (stays && after.version.outline.exports.get(name) === after.declaration.name) return after;
    for (const file of this.#modules.get(identityOf(version)) ?? []) {
      const listed = file.outline.exports.has(name);
      const mayOffer = file.path === path || listed || file.outline.wildcards.length > 0;
      if (!mayOffer || languageOf(file.path) !== languageOf(path)) continue;
      const place = await this.sides.head.exported(file.path, name);
      const hidden = isLocated(place) && place.path === file.path && !listed;
      if (place && !hidden) return place;
    }
    // Another file of the package may declare it, as for another platform.
    return this.#declaredBeside(before);
  }

  async #declaredBeside({ declaration, version, path }: SymbolVersion): Promise<Place> {
    const place = await this.sides.head.beside(path, version.outline, declaration.name);
    return isLocated(place) && place.declaration.visibility !== 'private' ? place : undefined;
  }

  async #foundAsMember(
    before: SymbolVersion,
    after: SymbolVersion | undefined,
    holder: SymbolEdit | undefined,
  ): Promise<Place> {
    const name = ownName(before.declaration.name);
    if (after && ownName(after.declaration.name) === name)
      return isContract(after) ? after : undefined;
    if (!holder?.after) return this.#declaredBeside(before);
    const place = await this.sides.head.member(holder.after, name);
    const [old, current] = [holder.before, holder.after].map((each) =>
      each?.declaration.supertypes.map(({ key }) => key).join(),
    );
    // A supertype from elsewhere is taken to supply the member only if it is new.
    const maySupply = old !== current || holder.after.declaration.traits.includes('open');
    return place === 'unknown' && !maySupply ? undefined : place;
  }
}
