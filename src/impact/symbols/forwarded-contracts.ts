import { isLocated, type Linker, type Located } from '../../code/outline/linker.js';
import { code } from './differences.js';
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

/** Re-exports that come, go or now lead to something else. */
export async function draftForwarded(
  { before, after, file }: FileEdit,
  context: Context,
): Promise<Draft[]> {
  const { sides, told } = context;
  const drafts: Draft[] = [];
  for (const [name, line] of before ? await differingNames(sides.base, before, after) : []) {
    const old = await sides.base.exported(before?.path ?? '', name);
    if (!isLocated(old)) continue;
    const current = after && (await sides.head.exported(after.path, name));
    const withdrawn =
      after?.outline.imports.has(name) && !after.outline.exports.has(name) && after.outline.listed;
    if (isLocated(current) && !withdrawn) {
      const isSame =
        symbolKey(context.successors.get(symbolKey(old)) ?? old) === symbolKey(current);
      if (!isSame && !told.has(`changed ${symbolKey(current)}`)) {
        drafts.push(
          ...(await context.compare(old, current)).map(({ sought, ...draft }) => ({
            ...at(draft, file.path, name, line),
            sought,
          })),
        );
      }
    } else if (!current && !told.has(`removed ${symbolKey(old)}`)) {
      drafts.push(
        at(
          removal(old, `is no longer exported from ${code(before?.path ?? '')}`),
          before?.path ?? '',
          name,
          line,
        ),
      );
    }
  }
  for (const [name, line] of after && before
    ? await differingNames(sides.head, after, before)
    : []) {
    const current = await sides.head.exported(file.path, name);
    if (!isLocated(current) || told.has(`added ${symbolKey(current)}`)) continue;
    if (
      before?.outline.declarations.has(name) ||
      (await sides.base.exported(before?.path ?? '', name))
    )
      continue;
    drafts.push(
      at(addition(current, `is now exported from ${code(file.path)}`), file.path, name, line),
    );
  }
  return drafts;
}
