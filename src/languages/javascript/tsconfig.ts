import { memoize } from '../../collections.js';
import { ancestorsOf, folderOf, joinPath } from '../../text/paths.js';
import { asObject, asStrings, type JsonObject } from './json-files.js';
import { splitSpecifier, type Packages } from './packages.js';

/** The compiler options that steer resolution, with folders relative to the repository root. */
export interface ResolutionOptions {
  baseUrl?: string;
  paths?: { folder: string; patterns: JsonObject };
  outDir?: string;
  rootDir?: string;
}

export interface Projects {
  /** The options of the nearest tsconfig.json or jsconfig.json. */
  optionsFor: (folder: string) => ResolutionOptions;
  /** Where `paths` and `baseUrl` say a bare specifier may be. */
  candidates: (folder: string, specifier: string) => string[];
}

// Libraries that read tsconfig files go to the disk, and these exist only as git objects.
export function createProjects(
  configs: ReadonlyMap<string, JsonObject>,
  packages: Packages,
): Projects {
  function locate(folder: string, reference: string): string | undefined {
    const { name, subpath } = splitSpecifier(reference);
    const owner = reference.startsWith('.') ? undefined : packages.named(name, folder);
    const path = owner ? joinPath(owner.folder, subpath) : joinPath(folder, reference);
    return [path, `${path}.json`, joinPath(path, 'tsconfig.json')].find((candidate) =>
      configs.has(candidate),
    );
  }

  function load(path: string, configDir: string, seen: Set<string>): ResolutionOptions {
    if (seen.has(path)) return {};
    seen.add(path);
    const config = configs.get(path) ?? {};
    const folder = folderOf(path);
    const options: ResolutionOptions = {};
    for (const reference of asStrings(config.extends)) {
      const parent = locate(folder, reference);
      if (parent) Object.assign(options, load(parent, configDir, seen));
    }
    const own = asObject(config.compilerOptions);
    for (const key of ['baseUrl', 'outDir', 'rootDir'] as const) {
      const [value] = asStrings(own[key]);
      if (value !== undefined) options[key] = placed(value, folder, configDir);
    }
    if (own.paths) options.paths = { folder, patterns: asObject(own.paths) };
    return options;
  }

  const nearest = memoize((folder: string) =>
    ancestorsOf(joinPath(folder, 'file'))
      .flatMap((ancestor) => [
        joinPath(ancestor, 'tsconfig.json'),
        joinPath(ancestor, 'jsconfig.json'),
      ])
      .find((path) => configs.has(path)),
  );

  const optionsOf = memoize((path: string | undefined): ResolutionOptions => {
    if (!path) return {};
    const folder = folderOf(path);
    const options = load(path, folder, new Set());
    if (options.paths) return options;
    // A solution file keeps its options in the projects beside it, as Vite's template does.
    const referenced = [configs.get(path)?.references]
      .flat()
      .flatMap((reference) => asStrings(asObject(reference).path))
      .flatMap((reference) => locate(folder, reference) ?? [])
      .filter((project) => folderOf(project) === folder)
      .map((project) => load(project, folder, new Set()));
    return referenced.find((project) => project.paths) ?? options;
  });

  function candidates(folder: string, specifier: string): string[] {
    const config = nearest(folder);
    const { baseUrl, paths } = optionsOf(config);
    const mapped = paths
      ? substitutions(paths.patterns, specifier).map((target) =>
          placed(target, baseUrl ?? paths.folder, folderOf(config ?? '')),
        )
      : [];
    return baseUrl === undefined ? mapped : [...mapped, joinPath(baseUrl, specifier)];
  }

  return { optionsFor: (folder) => optionsOf(nearest(folder)), candidates };
}

function placed(value: string, folder: string, configDir: string): string {
  const variable = '${configDir}';
  return value.startsWith(variable)
    ? joinPath(configDir, value.slice(variable.length))
    : joinPath(folder, value);
}

/** An exact pattern wins, then the one with the longest prefix. */
function substitutions(patterns: JsonObject, specifier: string): string[] {
  if (Object.hasOwn(patterns, specifier)) return asStrings(patterns[specifier]);
  const [best] = Object.keys(patterns)
    .map((pattern) => pattern.split('*'))
    .filter(
      ([prefix = '', suffix]) =>
        suffix !== undefined &&
        specifier.startsWith(prefix) &&
        specifier.slice(prefix.length).endsWith(suffix),
    )
    .sort(([a = ''], [b = '']) => b.length - a.length);
  if (!best) return [];
  const [prefix = '', suffix = ''] = best;
  const middle = specifier.slice(prefix.length, specifier.length - suffix.length);
  return asStrings(patterns[best.join('*')]).map((target) => target.replace('*', () => middle));
}
