import {
  isLocated,
  type Linker,
  type Located,
  type Place,
} from '../../languages/outline/linker.js';
import { languageOf } from '../../languages/languages.js';

import { addition, removal, type Draft } from './drafts.js';
import type { FileEdit, Version } from './file-edits.js';
import { symbolKey, type Sides } from './sides.js';

/** Every name that `path` offers, its wildcards' included. */
async function offeredNames(
  linker: Linker,
  path: string,
  seen = new Set<string>(),
): Promise<string[]> {
  if (seen.has(path)) return [];
  seen.add(path);
  const outline = await linker.codebase.outline(path);
  const names = [...(outline?.exports.keys() ?? [])];
  for (const wildcard of outline?.wildcards.filter(({ exported }) => exported) ?? []) {
    for (const file of await linker.filesOf(path, wildcard))
      names.push(...(await offeredNames(linker, file, seen)));
  }
  return names;
}

function sourceOf({ outline }: Version, name: string): string | undefined {
  const local = outline.exports.get(name);
  const imported = outline.imports.get(local ?? '');
  return imported ? `${imported.specifier} ${imported.names.join('.')}` : local;
}

/** The names that one version passes on, or offers under an alias, and the other does not in the same way. */
async function differingNames(
  linker: Linker,
  version: Version,
  other: Version | undefined,
): Promise<Map<string, number | undefined>> {
  const { outline } = version;
  const names = new Map<string, number | undefined>();
  for (const [name, local] of outline.exports) {
    const isAlias = local !== name && outline.exports.get(local) === local;
    const differs = !other || sourceOf(version, name) !== sourceOf(other, name);
    if (differs && (isAlias || !outline.declarations.has(local)))
      names.set(name, outline.imports.get(local)?.line);
  }
  const kept = new Set(
    other?.outline.wildcards
      .filter(({ exported }) => exported)
      .map((each) => [each.specifier, ...each.names].join()),
  );
  for (const wildcard of outline.wildcards) {
    if (!wildcard.exported || kept.has([wildcard.specifier, ...wildcard.names].join())) continue;
    for (const file of await linker.filesOf(version.path, wildcard)) {
      for (const name of await offeredNames(linker, file))
        if (name !== 'default') names.set(name, wildcard.line);
    }
  }
  return names;
}

function at(draft: Draft, path: string, name: string, line: number | undefined): Draft {
  const shown = name === 'default' ? draft.contract.name : name;
  return {
    ...draft,
    contract: { ...draft.contract, name: shown, path, line },
    sought: draft.sought && { ...draft.sought, through: path },
    offered: name,
  };
}

interface Context {
  sides: Sides;
  /** The symbols whose coming or going is told already. */
  told: ReadonlySet<string>;
  compare: (before: Located, after: Located) => Promise<Draft[]>;
  successors: ReadonlyMap<string, Located>;
}

/** Where other files cannot go through a private import, one that loses its `pub` is gone. */
async function offeredBy(
  linker: Linker,
  version: Version | undefined,
  name: string,
): Promise<Place> {
  if (!version) return undefined;
  const { path, outline } = version;
  const isPrivate = outline.imports.has(name) && languageOf(path)?.modules.privateImports;
  return isPrivate && !outline.exports.has(name) ? undefined : linker.exported(path, name);
}

/** The symbols of a module that was offered whole, as a namespace. */
async function symbolsOf(linker: Linker, files: readonly string[]): Promise<Located[]> {
  const symbols: Located[] = [];
  for (const file of files) {
    for (const name of await offeredNames(linker, file)) {
      const place = await linker.exported(file, name);
      if (isLocated(place)) symbols.push(place);
    }
  }
  return symbols;
}

async function draftWithdrawn(
  before: Version,
  after: Version | undefined,
  context: Context,
): Promise<Draft[]> {
  const { sides, told, successors } = context;
  const fact = { kind: 'unexported', from: before.path } as const;
  const drafts: Draft[] = [];

  function isUntold(symbol: Located): boolean {
    return !told.has(`removed ${symbolKey(symbol)}`);
  }

  for (const [name, line] of await differingNames(sides.base, before, after)) {
    const old = await sides.base.exported(before.path, name);
    const current = await offeredBy(sides.head, after, name);
    if (typeof old !== 'object') continue;
    if (!isLocated(old)) {
      const symbols = current ? [] : await symbolsOf(sides.base, old.files);
      const lost = symbols.filter(
        (each) =>
          isUntold(each) && symbolKey(successors.get(symbolKey(each)) ?? each) === symbolKey(each),
      );
      drafts.push(...lost.map((each) => ({ ...removal(each, fact), displaced: true })));
    } else if (!current && isUntold(old)) {
      drafts.push({ ...at(removal(old, fact), before.path, name, line), displaced: !after });
    } else if (after && isLocated(current) && !told.has(`changed ${symbolKey(current)}`)) {
      const isSame = symbolKey(successors.get(symbolKey(old)) ?? old) === symbolKey(current);
      for (const draft of isSame ? [] : await context.compare(old, current)) {
        drafts.push({ ...at(draft, after.path, name, line), sought: draft.sought });
      }
    }
  }
  return drafts;
}

async function draftOffered(
  before: Version,
  after: Version,
  { sides, told }: Context,
): Promise<Draft[]> {
  const drafts: Draft[] = [];
  for (const [name, line] of await differingNames(sides.head, after, before)) {
    const current = await sides.head.exported(after.path, name);
    if (!isLocated(current) || told.has(`added ${symbolKey(current)}`)) continue;
    if (before.outline.declarations.has(name) || (await offeredBy(sides.base, before, name)))
      continue;
    drafts.push(
      at(addition(current, { kind: 'exported', from: after.path }), after.path, name, line),
    );
  }
  return drafts;
}

/** Re-exports that come, go or now lead to something else. */
export async function draftForwarded(
  { before, after }: FileEdit,
  context: Context,
): Promise<Draft[]> {
  if (!before) return [];
  const withdrawn = await draftWithdrawn(before, after, context);
  return after ? [...withdrawn, ...(await draftOffered(before, after, context))] : withdrawn;
}
