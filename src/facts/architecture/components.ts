import type { Change } from '../../change/change.js';
import { groupBy, memoize, unique } from '../../collections.js';
import type { Settings } from '../../config/settings.js';
import { languages } from '../../languages/languages.js';
import { globMatcher } from '../../text/globs.js';
import { ancestorsOf, folderOf, joinPath, nameOf } from '../../text/paths.js';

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
  const paths = unique([...base.files.keys(), ...head.files.keys()]);
  const sources = paths.filter((path) => kindOf(path) === 'source');
  const manifests = paths.filter((path) => manifestNames.has(nameOf(path)));
  const packageFolders = new Set(manifests.map(folderOf));
  const packageOf = memoize((folder: string) => nearestOf(packageFolders, folder));
  const packages = groupBy(sources, (path) => packageOf(folderOf(path)));
  const namesakes = groupBy(packages.keys(), nameOf);

  const names = new Map<string, string>();
  for (const [folder, files] of packages) {
    const name = namesakes.get(nameOf(folder))?.length === 1 ? nameOf(folder) : folder;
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
  const byFolder = memoize((folder: string) => names.get(nearestOf(names, folder)) ?? 'root');
  return memoize(
    (path: string) =>
      matchers.find(({ matches }) => matches(path))?.name ?? byFolder(folderOf(path)),
  );
}

/** `folder` itself or the nearest that holds it, among `known`; else the root. */
function nearestOf(known: Pick<Set<string>, 'has'>, folder: string): string {
  return ancestorsOf(`${folder}/file`).find((ancestor) => known.has(ancestor)) ?? '';
}

function treeOf(path: string, files: string[]): Folder {
  const root: Folder = { path, own: 0, total: files.length, children: new Map() };
  for (const file of files) {
    const parts = file.slice(path ? path.length + 1 : 0).split('/');
    const name = parts.pop() ?? '';
    let folder = root;
    for (const part of parts) {
      const child = folder.children.get(part) ?? {
        path: joinPath(folder.path, part),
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
      const full = joinPath(prefix, name);
      const holdsMost = child.total > root.total * 0.6;
      // `src/flask`, `backend/app` and `com/example/shop` lead to the code without naming a part of it.
      const leadsOn =
        folder.children.size === 1 &&
        folder.own === 0 &&
        (child.own === 0 || holdsMost) &&
        child.children.size > 0;
      const isWrapper = prefix === packageName && (wrappers.has(name) || leadsOn);
      if (isWrapper || (holdsMost && child.total >= splitFrom && child.children.size > 1)) {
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
