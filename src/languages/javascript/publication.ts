import { memoize } from '../../collections.js';
import { joinPath } from '../../text/paths.js';
import { packageFolder, type Entrance } from '../outline/reader.js';
import type { Sources } from '../sources.js';
import { asObject, type JsonObject } from './json-files.js';

interface Entry {
  subpath: string;
  /** Matches the stem of a source file that the subpath is built from. */
  stem: RegExp;
}

const extension = /(\.d)?\.[cm]?[jt]sx?$/;
const outputFolders = /^((dist|build|lib|out|es|esm|cjs|mjs|umd|types|typings|src|source)\/)+/;

/** A path within its package, less what differs between a source file and the file built from it. */
function stemOf(path: string): string {
  const file = joinPath(path).replace(extension, '');
  const stem = file.replace(outputFolders, '').replace(/\.(esm?|cjs|umd|min|module)$/, '');
  return outputFolders.test(`${stem}/`) && stem === joinPath(path)
    ? ''
    : stem.replace(/(^|\/)index$/, '');
}

function targetsOf(value: unknown, subpath: string): [subpath: string, target: string][] {
  if (typeof value === 'string') return [[subpath, value]];
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) =>
    targetsOf(inner, key.startsWith('.') ? key : subpath),
  );
}

function patternOf(stem: string): RegExp {
  const parts = stem.split('*').map((part) => part.replace(/[.+?^${}()|[\]\\]/g, '\\$&'));
  return new RegExp(`^${parts.slice(0, 2).join('(.*)')}$`);
}

function entriesOf(manifest: JsonObject, isTracked: (file: string) => boolean): Entry[] {
  if (manifest.private === true || manifest.private === 'true') return [];
  const { exports, main, module, types, typings, source } = manifest;
  const declared = targetsOf([exports ?? [main, module, types, typings], source], '.');
  // Node falls back to index.js, but a package with a command or a start script is an app.
  const isApp = 'bin' in manifest || JSON.stringify(manifest.scripts ?? {}).includes('"start"');
  if (declared.length === 0 && !isApp && manifest.name && isTracked('index.js'))
    declared.push(['.', 'index.js']);
  // A bundle may have any name; it is built from the index.
  if (declared.some(([subpath, target]) => subpath === '.' && !isTracked(target)))
    declared.push(['.', 'index.js']);
  return declared.map(([subpath, target]) => ({ subpath, stem: patternOf(stemOf(target)) }));
}

async function readManifest(sources: Sources, folder: string): Promise<JsonObject> {
  try {
    return asObject(JSON.parse((await sources.text(joinPath(folder, 'package.json'))) ?? ''));
  } catch {
    // A manifest that cannot be read publishes nothing; the dependency facts name it.
    return {};
  }
}

/** A package's surface starts at the source files that its `exports`, `main` and `types` are built from. */
export function publication(sources: Sources): (path: string) => Promise<Entrance | undefined> {
  const entranceOf = memoize(async (folder: string): Promise<Entrance | undefined> => {
    const manifest = await readManifest(sources, folder);
    const { name = 'the package' } = manifest;
    if (typeof name !== 'string') return undefined;
    const entries = entriesOf(manifest, (file) => sources.snapshot.has(joinPath(folder, file)));
    if (entries.length === 0) return undefined;
    return (path) => {
      const stem = stemOf(folder === '' ? path : path.slice(folder.length + 1));
      const entry = path.startsWith(folder)
        ? entries.find((each) => each.stem.test(stem))
        : undefined;
      const subpath = entry?.subpath.replace('*', entry.stem.exec(stem)?.[1] ?? '');
      return Promise.resolve(subpath && joinPath(name, subpath));
    };
  });

  return (path) => {
    const folder = packageFolder(sources, path, 'package.json');
    return folder === undefined ? Promise.resolve(undefined) : entranceOf(folder);
  };
}
