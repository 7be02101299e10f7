import { isLocated, type Located, type Place } from '../../languages/outline/linker.js';
import { exportNames, isExported } from '../../languages/outline/members.js';
import { ownName } from '../../languages/outline/outline.js';
import { readerFor } from '../../languages/outline/readers.js';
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
    (overrides && readerFor(after.path)?.types.typing === 'nominal')
  );
}

function identityOf({ path, outline }: Version): string {
  return (
    readerFor(path)?.modules.identity?.(path, outline) ??
    path.replace(/(\/(index|mod|__init__))?(\.d)?\.\w+$/, '')
  );
}

/** An untouched function can change only through a private type of its file, and only where types are structural. */
function isSettled(edit: SymbolEdit, before: SymbolVersion, after: SymbolVersion): boolean {
  const isFunction = after.declaration.kind === 'function' || after.declaration.kind === 'method';
  const structural = readerFor(after.path)?.types.typing === 'structural';
  return (
    isFunction && !structural && before.path === after.path && isContract(after) && !isChanged(edit)
  );
}

function ownerKey({ path, declaration }: SymbolVersion): string {
  return symbolKey({ path, declaration: { name: declaration.owner ?? '' } });
}

/** Turns what became of each exported declaration into what its callers will find. */
export class DeclaredContracts {
  readonly #drafts: Draft[] = [];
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
    for (const { before, after } of this.edits) if (!before && after) await this.#draftAdded(after);
    for (const edit of this.edits) if (edit.before) await this.#draftExisting(edit, edit.before);
    return this.#drafts;
  }

  async compare(before: Located, after: Located): Promise<Draft[]> {
    const differences = await compareDeclarations(
      this.sides,
      before,
      after,
      (name) => this.#newNames.get(name) ?? name,
    );
    differences.push(...(this.#demands.get(symbolKey(after)) ?? []));
    return differences.length > 0 ? [alteration(before, after, differences)] : [];
  }

  async #draftAdded(after: SymbolVersion): Promise<void> {
    const { name, owner, traits } = after.declaration;
    if (!isContract(after) || traits.includes('override')) return;
    const holder = this.#byNew.get(ownerKey(after));
    // The members of a new class are part of its contract.
    if (holder && !holder.before) return;
    const known = holder?.before
      ? await this.sides.base.member(holder.before, ownName(name))
      : await this.#formerExport(after);
    if (isLocated(known)) {
      if (!owner && !this.#byOld.has(symbolKey(known)))
        this.#drafts.push(...(await this.compare(known, after)));
    } else if (owner && traits.includes('abstract')) {
      const added = ownName(name);
      append(this.#demands, ownerKey(after), {
        kind: 'abstract-method-added',
        name: added,
        breaking: true,
        added,
      });
    } else {
      this.#drafts.push(addition(after));
    }
  }

  async #formerExport({ path, declaration }: SymbolVersion): Promise<Place> {
    const { base } = this.sides;
    const existed = !declaration.owner && base.codebase.sources.snapshot.has(path);
    return existed ? base.exported(path, declaration.name) : undefined;
  }

  async #draftExisting(edit: SymbolEdit, before: SymbolVersion): Promise<void> {
    const { after } = edit;
    if (!isContract(before)) {
      const holder = this.#byOld.get(ownerKey(before));
      const opened = after && isContract(after) && (!holder || isContract(holder.before));
      if (opened)
        this.#drafts.push(addition(after, { kind: isRenamed(edit) ? 'new' : 'exported' }));
      return;
    }
    if (after && isSettled(edit, before, after)) return;
    const holder = this.#byOld.get(ownerKey(before));
    // What happens to a class's members when it goes is told by the class.
    if (holder && !isContract(holder.after)) return;
    const found = before.declaration.owner
      ? await this.#foundAsMember(before, after, holder)
      : await this.#foundAsExport(before, after);
    if (isLocated(found) && !found.field) {
      if (!isDictated(before, found)) this.#drafts.push(...(await this.compare(before, found)));
      if (after && isRenamed(edit) && isContract(after) && symbolKey(found) !== symbolKey(after))
        this.#drafts.push(addition(after));
    } else if (!found && !before.declaration.traits.includes('override')) {
      await this.#draftLost(edit, before);
    }
  }

  async #draftLost(edit: SymbolEdit, before: SymbolVersion): Promise<void> {
    const { after } = edit;
    if (after?.declaration.traits.includes('registered')) return;
    const generated = after ? undefined : await this.#generatedTwin(before);
    if (generated) {
      this.#drafts.push({
        ...removal(before, { kind: 'moved', to: generated.path }, generated),
        displaced: true,
      });
    } else if (!after && (await this.#mayBeInherited(before))) {
      const draft = removal(before, { kind: 'maybe-inherited' });
      this.#drafts.push({ subject: before, contract: { ...draft.contract, breaking: false } });
    } else if (!after) this.#drafts.push(removal(before, { kind: 'removed' }));
    else if (!isContract(after))
      this.#drafts.push(
        removal(before, { kind: before.declaration.owner ? 'made-private' : 'unexported' }),
      );
    else if (isRenamed(edit)) {
      const renamed = removal(before, { kind: 'renamed', to: after.declaration.name }, after);
      Object.assign(renamed.contract, {
        renamedTo: after.declaration.name,
        after: after.declaration.signature,
      });
      this.#drafts.push(
        renamed,
        addition(after, { kind: 'successor', of: before.declaration.name }),
      );
    } else if (identityOf(before.version) === identityOf(after.version)) {
      const [name = ''] = exportNames(after.version.outline, after.declaration.name);
      const [old = ''] = exportNames(before.version.outline, before.declaration.name);
      this.#drafts.push(
        removal(before, { kind: 'export-renamed', before: old, after: name }, after),
      );
    } else {
      this.#drafts.push({
        ...removal(before, { kind: 'moved', to: after.path }, after),
        displaced: true,
      });
      this.#drafts.push(...(await this.compare(before, after)));
    }
  }

  /** Generated files have no symbols of their own in a report, but one may have taken this over. */
  async #generatedTwin({ path, declaration }: SymbolVersion): Promise<Located | undefined> {
    const { codebase } = this.sides.head;
    for (const file of declaration.owner ? [] : this.generated) {
      if (
        readerFor(file) !== readerFor(path) ||
        !(await codebase.words(file)).has(declaration.name)
      )
        continue;
      const twin = (await codebase.outline(file))?.declarations.get(declaration.name);
      if (twin) return { path: file, declaration: twin };
    }
    return undefined;
  }

  /** Where an override needs no mark, a method of a class with a foreign base may have been one. */
  async #mayBeInherited(method: SymbolVersion): Promise<boolean> {
    const holder = this.#byOld.get(ownerKey(method))?.after;
    const plainBase = readerFor(method.path)?.types.plainBase;
    if (!holder || !plainBase) return false;
    const { foreign } = await ancestryOf(this.sides.head, holder);
    return foreign.some((name) => !plainBase.test(name));
  }

  /** What those who import it as they did will get. */
  async #foundAsExport(before: SymbolVersion, after: SymbolVersion | undefined): Promise<Place> {
    const { declaration, version, path } = before;
    const { head } = this.sides;

    const stays = after && identityOf(after.version) === identityOf(version);
    const [name = ''] = exportNames(version.outline, declaration.name);
    if (stays && after.version.outline.exports.get(name) === after.declaration.name) return after;
    const files =
      this.#modules
        .get(identityOf(version))
        ?.filter((file) => readerFor(file.path) === readerFor(path)) ?? [];
    const offering = files.filter(
      (file) =>
        file.path === path || file.outline.exports.has(name) || file.outline.wildcards.length > 0,
    );
    for (const file of offering) {
      const place = await head.exported(file.path, name);
      const hidden =
        isLocated(place) && place.path === file.path && !file.outline.exports.has(name);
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
    return place === 'unknown' &&
      old === current &&
      !holder.after.declaration.traits.includes('open')
      ? undefined
      : place;
  }
}
