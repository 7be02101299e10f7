import { exports as resolveExports, imports as resolveImports } from 'resolve.exports';
import { memoize } from '../../collections.js';
import type { Snapshot } from '../../git/snapshot.js';
import { ancestorsOf, folderOf, joinPath, nameOf } from '../../text/paths.js';
import { asObject, asStrings, type JsonObject } from './json-files.js';

export interface Package {
  folder: string;
  manifest: JsonObject;
}

export interface Packages {
  at: (folder: string) => Package | undefined;
  /** The packages that hold `folder`, nearest first. */
  around: (folder: string) => Package[];
  /** The package of this repository that `name` means to code in `folder`. */
  named: (name: string, folder: string) => Package | undefined;
}

export function splitSpecifier(specifier: string): { name: string; subpath: string } {
  const parts = specifier.split('/');
  const length = specifier.startsWith('@') ? 2 : 1;
  return { name: parts.slice(0, length).join('/'), subpath: parts.slice(length).join('/') };
}

export async function findPackages(
  snapshot: Snapshot,
  json: ReadonlyMap<string, JsonObject>,
): Promise<Packages> {
  const byFolder = new Map<string, Package>();
  for (const [path, manifest] of json) {
    if (nameOf(path) === 'package.json')
      byFolder.set(folderOf(path), { folder: folderOf(path), manifest });
  }

  // Only workspace members count: a fixture that calls itself "react" must not capture imports.
  const isMember = await workspaceMatcher(snapshot, [...byFolder.values()]);
  const members = new Map<unknown, Package>();
  for (const found of byFolder.values()) {
    if (isMember(found.folder) && !members.has(found.manifest.name))
      members.set(found.manifest.name, found);
  }

  const around = memoize((folder: string) =>
    ancestorsOf(joinPath(folder, 'file')).flatMap((ancestor) => byFolder.get(ancestor) ?? []),
  );

  function named(name: string, folder: string): Package | undefined {
    for (const holder of around(folder)) {
      const { manifest } = holder;
      const [range] = asStrings(
        asObject(manifest.dependencies)[name] ?? asObject(manifest.devDependencies)[name],
      );
      const linked = /^(?:file|link|portal):(.+)/.exec(range ?? '')?.[1];
      if (linked) return byFolder.get(joinPath(holder.folder, linked));
      if (range !== undefined) break;
      if (manifest.name === name && manifest.exports) return holder;
    }
    return members.get(name);
  }

  return { at: (folder) => byFolder.get(folder), around, named };
}

async function workspaceMatcher(
  snapshot: Snapshot,
  packages: Package[],
): Promise<(folder: string) => boolean> {
  if (packages.length < 2) return () => false;
  const globs: string[] = [];
  for (const { folder, manifest } of [{ folder: '', manifest: {} as JsonObject }, ...packages]) {
    const declared = asStrings(asObject(manifest.workspaces).packages ?? manifest.workspaces);
    const pnpm = await snapshot.text(joinPath(folder, 'pnpm-workspace.yaml'));
    if (pnpm?.includes('packages')) {
      const { parseDocument } = await import('yaml');
      const document = parseDocument(pnpm);
      if (document.errors.length === 0)
        declared.push(...asStrings(asObject(document.toJS()).packages));
    }
    globs.push(
      ...declared.filter((glob) => !glob.startsWith('!')).map((glob) => joinPath(folder, glob)),
    );
  }
  const { default: picomatch } = await import('picomatch');
  const matches = picomatch([...globs.filter(Boolean), '{packages,libs,apps}/*'], {
    noextglob: true,
  });
  return (folder) => (folder === '' ? globs.includes('') : matches(folder));
}

const conditionSets = [
  ['source'],
  ['development'],
  ['types'],
  ['import'],
  ['require'],
  ['import', 'types'],
  ['node', 'import'],
  ['node', 'require'],
  ['browser', 'import'],
];

function underEachCondition(
  resolve: (options: { unsafe: true; conditions: string[] }) => unknown,
): string[] {
  const targets = conditionSets.flatMap((conditions) => {
    try {
      return asStrings(resolve({ unsafe: true, conditions }));
    } catch {
      // The library throws for a subpath that these conditions do not export.
      return [];
    }
  });
  return [...new Set(targets)];
}

/** Where a package says `subpath` is, relative to its folder. These may be build output. */
export function entryTargets({ manifest }: Package, subpath: string): string[] {
  if (manifest.exports) {
    return underEachCondition((options) =>
      resolveExports({ name: '', ...manifest }, subpath ? `./${subpath}` : '.', options),
    );
  }
  if (subpath) return [subpath, `src/${subpath}`];
  return [
    ...['source', 'types', 'typings', 'module', 'main'].flatMap((field) =>
      asStrings(manifest[field]),
    ),
    'index',
    'src/index',
  ];
}

/** Where a package's `imports` field says a `#name` specifier is. */
export function privateTargets({ manifest }: Package, specifier: string): string[] {
  return underEachCondition((options) =>
    resolveImports({ name: '', ...manifest }, specifier, options),
  );
}
