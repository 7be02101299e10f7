import { isBuiltin } from 'node:module';
import { memoize } from '../../collections.js';
import type { Snapshot } from '../../git/snapshot.js';
import { folderOf, isWithin, joinPath } from '../../text/paths.js';
import type { Resolver } from '../import-graph.js';
import { readJsonFiles } from './json-files.js';
import {
  entryTargets,
  findPackages,
  privateTargets,
  splitSpecifier,
  type Package,
} from './packages.js';
import { createProjects } from './tsconfig.js';

const manifestName =
  /(^|\/)(package|[\w.-]*[tj]sconfig[\w.-]*)\.json$|(ts|typescript)-?config\/[\w.-]+\.json$/;
const impliedExtensions = [
  '.ts',
  '.tsx',
  '.js',
  '.jsx',
  '.d.ts',
  '.mjs',
  '.cjs',
  '.mts',
  '.cts',
  '.json',
  '.vue',
];

/** In TypeScript an import names the compiled file, and means its source. */
const sourceExtensions: Record<string, string[]> = {
  '.js': ['.ts', '.tsx', '.js', '.jsx', '.d.ts'],
  '.jsx': ['.tsx', '.jsx'],
  '.mjs': ['.mts', '.mjs', '.d.mts'],
  '.cjs': ['.cts', '.cjs', '.d.cts'],
};

export async function createResolver(snapshot: Snapshot): Promise<Resolver> {
  const manifests = [...snapshot.files.keys()].filter(
    (path) => path.endsWith('.json') && manifestName.test(path) && !path.includes('node_modules/'),
  );
  const json = await readJsonFiles(snapshot, manifests);
  const packages = await findPackages(snapshot, json);
  const projects = createProjects(json, packages);

  function withExtension(stem: string, extensions: readonly string[]): string | undefined {
    const extension = extensions.find(
      (candidate) => snapshot.files.get(stem + candidate)?.type === 'file',
    );
    return extension === undefined ? undefined : stem + extension;
  }

  function asFile(path: string): string | undefined {
    const dot = path.lastIndexOf('.');
    const sources = sourceExtensions[path.slice(dot)];
    return (
      (sources ? withExtension(path.slice(0, dot), sources) : withExtension(path, [''])) ??
      withExtension(path, impliedExtensions)
    );
  }

  function asIndex(folder: string): string | undefined {
    return withExtension(joinPath(folder, 'index'), impliedExtensions);
  }

  function asFolder(folder: string): string | undefined {
    const owner = packages.at(folder);
    return (
      (owner && !owner.manifest.exports ? inPackage(owner, entryTargets(owner, '')) : undefined) ??
      asIndex(folder)
    );
  }

  const asModule = memoize((path: string) => asFile(path) ?? asFolder(path));

  /** Build output is rarely tracked, so a target such as `dist/a.js` is also sought among the sources. */
  function inPackage({ folder }: Package, targets: string[]): string | undefined {
    const { outDir, rootDir } = projects.optionsFor(folder);
    const candidates = targets.flatMap((target) => {
      const path = joinPath(folder, target);
      const stem = joinPath(target).replace(/(\.d)?\.[cm]?[jt]s$/, '');
      const built =
        /^(?:dist|build|lib|out|esm|cjs|types)(?:\/(?:esm?|cjs|mjs|types|src))?\/(.+)/.exec(
          stem,
        )?.[1];
      const sources = built ? [joinPath(folder, 'src', built), joinPath(folder, built)] : [];
      if (outDir && isWithin(path, outDir)) {
        sources.unshift(
          joinPath(rootDir ?? joinPath(folder, 'src'), joinPath(folder, stem).slice(outDir.length)),
        );
      }
      return /^(dist|build|out)\//.test(stem) ? [...sources, path] : [path, ...sources];
    });
    return firstOf(candidates, (path) => asFile(path) ?? asIndex(path));
  }

  function bare(folder: string, specifier: string): string | undefined {
    const mapped = firstOf(projects.candidates(folder, specifier), asModule);
    if (mapped) return mapped;
    if (specifier.startsWith('#')) {
      const [owner] = packages.around(folder);
      return owner && inPackage(owner, privateTargets(owner, specifier));
    }
    const { name, subpath } = splitSpecifier(specifier);
    const owner = isBuiltin(specifier) ? undefined : packages.named(name, folder);
    return owner && inPackage(owner, entryTargets(owner, subpath));
  }

  const resolverIn = memoize((folder: string) =>
    memoize((written: string): string[] => {
      // Bundlers allow a query, as in `./icon.svg?raw`.
      const specifier = written.split('?', 1)[0] ?? '';
      let found: string | undefined;
      if (!/^\.\.?(\/|$)/.test(specifier)) found = bare(folder, specifier);
      else if (/(^|\/)\.{0,2}$/.test(specifier)) found = asFolder(joinPath(folder, specifier));
      else found = asModule(joinPath(folder, specifier));
      return found ? [found] : [];
    }),
  );

  return { resolve: (from, { specifier }) => resolverIn(folderOf(from))(specifier) };
}

function firstOf(
  candidates: string[],
  find: (path: string) => string | undefined,
): string | undefined {
  for (const candidate of candidates) {
    const found = find(candidate);
    if (found) return found;
  }
  return undefined;
}
