import type { Change } from '../../change/change.js';
import { groupBy, memoize } from '../../collections.js';
import type { Settings } from '../../config/settings.js';
import { languages } from '../../languages/languages.js';
import { globMatcher } from '../../text/globs.js';
import { ancestorsOf, folderOf, nameOf } from '../../text/paths.js';

export type ComponentOf = (path: string) => string;

interface Folder {
  path: string;
  /** Source files directly in it, and in it or below. */
  own: number;
  total: number;
  children: Map<string, Folder>;
}

const manifestNames = new Set(languages.flatMap(({ manifests }) => manifests));

/** Folders that say where code is kept, not what it does. */
const wrappers = new Set([
  'src',
  'lib',
  'source',
  'sources',
  'main',
  'java',
  'kotlin',
  'scala',
  'pkg',
  'internal',
]);
const containers = new Set([
  'packages',
  'apps',
  'libs',
  'modules',
  'features',
  'plugins',
  'crates',
  'cmd',
]);
const entryFile = /^(index\.\w+|__init__\.py|mod\.rs|package-info\.java)$/;

/** A package smaller than this is one component, unless it is the repository's only one. */
const splitFrom = 30;

/**
 * Names the component of any path: one from the settings, else its workspace package, else its
 * first meaningful folder. Both sides of the change are laid out together, so that they agree.
 */
export function findComponents(
  { base, head, kindOf }: Pick<Change, 'base' | 'head' | 'kindOf'>,
  configured: Settings['components'],
): ComponentOf {
  const paths = [...new Set([...base.files.keys(), ...head.files.keys()])];
  const sources = paths.filter((path) => kindOf(path) === 'source');
  const manifests = paths.filter((path) => manifestNames.has(nameOf(path)));
  const packageFolders = new Set(manifests.map(folderOf));
  const packageOf = memoize(
    (folder: string) =>
      ancestorsOf(`${folder}/file`).find((ancestor) => packageFolders.has(ancestor)) ?? '',
  );
  const packages = groupBy(sources, (path) => packageOf(folderOf(path)));
  const packageNames = shortNames([...packages.keys()]);

  const names = new Map<string, string>();
  for (const [folder, files] of packages) {
    const name = packageNames.get(folder) ?? '';
    const dominant = packages.size <= 3 || files.length > sources.length * 0.4;
    names.set(folder, name || 'root');
    if (folder === '' || packages.size === 1 || (dominant && files.length >= splitFrom)) {
      nameFolders(treeOf(folder, files), packages.size === 1 ? '' : name, names);
    }
  }

  const matchers = Object.entries(configured).map(([name, patterns]) => ({
    name,
    matches: globMatcher(patterns),
  }));
  const byFolder = memoize(
    (folder: string) =>
      names.get(ancestorsOf(`${folder}/file`).find((ancestor) => names.has(ancestor)) ?? '') ??
      'root',
  );
  return memoize(
    (path: string) =>
      matchers.find(({ matches }) => matches(path))?.name ?? byFolder(folderOf(path)),
  );
}

function shortNames(folders: string[]): Map<string, string> {
  const byName = groupBy(folders, nameOf);
  return new Map(
    folders.map((folder) => [
      folder,
      byName.get(nameOf(folder))?.length === 1 ? nameOf(folder) : folder,
    ]),
  );
}

function treeOf(path: string, files: string[]): Folder {
  const root: Folder = { path, own: 0, total: files.length, children: new Map() };
  for (const file of files) {
    const parts = file.slice(path ? path.length + 1 : 0).split('/');
    const name = parts.pop() ?? '';
    let folder = root;
    for (const part of parts) {
      const child = folder.children.get(part) ?? {
        path: folder.path ? `${folder.path}/${part}` : part,
        own: 0,
        total: 0,
        children: new Map(),
      };
      folder.children.set(part, child);
      child.total += 1;
      folder = child;
    }
    if (!entryFile.test(name)) folder.own += 1;
  }
  return root;
}

function nameFolders(root: Folder, packageName: string, names: Map<string, string>): void {
  function visit(folder: Folder, prefix: string): void {
    for (const [name, child] of folder.children) {
      const full = prefix ? `${prefix}/${name}` : name;
      const holdsMost = child.total > root.total * 0.6;
      // `src/flask`, `backend/app` and `com/example/shop` lead to the code without naming a part of it.
      const leadsOn =
        folder.children.size === 1 &&
        folder.own === 0 &&
        (child.own === 0 || holdsMost) &&
        child.children.size > 0;
      const isWrapper = wrappers.has(name) && prefix === packageName;
      if (
        isWrapper ||
        (leadsOn && prefix === packageName) ||
        (holdsMost && child.total >= splitFrom && child.children.size > 1)
      ) {
        names.set(child.path, prefix || name);
        visit(child, prefix);
        continue;
      }
      names.set(child.path, full);
      if (child.own === 0 && (containers.has(name) || child.children.size >= 4))
        visit(child, containers.has(name) ? prefix : full);
    }
  }
  visit(root, packageName);
}
