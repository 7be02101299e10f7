import type { Skipped } from '../../change/change.js';
import { append } from '../../collections.js';
import { messageOf } from '../../errors.js';
import type { Snapshot } from '../../git/snapshot.js';
import type {
  FileImports,
  ImportEdge,
  ImportGraph,
  ImportLanguage,
  Resolver,
} from '../../languages/import-graph.js';
import type { Language } from '../../languages/language.js';
import { importLanguageOf, languages } from '../../languages/languages.js';
import { limits } from '../../limits.js';
import { Cache } from '../../system/cache.js';
import { extensionOf } from '../../text/paths.js';
import { count } from '../../text/phrases.js';

/** Raise this whenever a reader's result for the same text changes. */
const cacheFormat = 1;

export interface GraphOptions {
  cacheFolder?: string;
  /** Only the languages that these paths belong to are read. Default: all. */
  changedPaths?: readonly string[];
  progress?: (message: string) => void;
}

export interface GraphBuilder {
  build: (snapshot: Snapshot) => Promise<ImportGraph>;
  save: () => Promise<void>;
}

/** Snapshots built by one builder share their parses. */
export async function createGraphBuilder(options: GraphOptions): Promise<GraphBuilder> {
  const { changedPaths } = options;
  const wanted = languages.filter(
    ({ files, related }) =>
      changedPaths?.some((path) => files.test(path) || related.test(path)) ?? true,
  );
  const caches = await Promise.all(
    wanted.map(({ name }) =>
      Cache.open<FileImports>(options.cacheFolder, `imports-${name}`, cacheFormat),
    ),
  );

  async function build(snapshot: Snapshot): Promise<ImportGraph> {
    const imports = new Map<string, ImportEdge[]>();
    const resolvers = new Map<Language | undefined, Resolver>();
    const selfTested = new Set<string>();
    const skipped: Skipped[] = [];

    for (const [index, entry] of wanted.entries()) {
      const paths = pathsOf(entry, snapshot, skipped);
      const cache = caches[index];
      if (paths.length === 0 || !cache) continue;
      const language = await entry.imports();
      const files = await readImports(language, snapshot, paths, cache, options.progress);
      const resolver = await language.createResolver(snapshot, files);
      resolvers.set(entry, resolver);
      for (const [path, file] of files) {
        imports.set(path, edgesOf(path, file, resolver));
        if (file.selfTested) selfTested.add(path);
        if (file.failure) skipped.push({ path, reason: file.failure });
      }
    }

    let importers: Map<string, string[]> | undefined;
    return {
      imports,
      selfTested,
      skipped,
      importersOf: (path) => (importers ??= reversed(imports)).get(path) ?? [],
      resolve: (from, specifier, names) =>
        resolvers.get(importLanguageOf(from))?.resolve(from, { specifier, names }) ?? [],
      specifiersOf: (path) =>
        caches[wanted.findIndex(({ files }) => files.test(path))]?.get(keyOf(snapshot, path))
          ?.imports ?? [],
    };
  }

  async function save(): Promise<void> {
    await Promise.all(caches.map((cache) => cache.save()));
  }

  return { build, save };
}

function pathsOf(language: Language, snapshot: Snapshot, skipped: Skipped[]): string[] {
  const paths: string[] = [];
  for (const [path, entry] of snapshot.files) {
    if (entry.type === 'file' && language.files.test(path) && !/(^|\/)node_modules\//.test(path))
      paths.push(path);
  }
  const over = paths.splice(limits.graphFiles).length;
  if (over > 0) {
    skipped.push({
      reason: `the import graph stops at ${count(limits.graphFiles, 'file')} a language, so ${count(over, 'file')} are left out`,
    });
  }
  return paths;
}

/** The extension is part of the key because it picks the dialect. */
function keyOf(snapshot: Snapshot, path: string): string {
  return `${snapshot.files.get(path)?.id}${extensionOf(path)}`;
}

async function readImports(
  language: ImportLanguage,
  snapshot: Snapshot,
  paths: readonly string[],
  cache: Cache<FileImports>,
  progress: GraphOptions['progress'],
): Promise<Map<string, FileImports>> {
  const unknown = paths.filter((path) => !cache.get(keyOf(snapshot, path)));
  const unreadable: FileImports = {
    imports: [],
    failure: 'is over 2 MB or is not text, so its imports are unknown',
  };
  if (unknown.length > 0) {
    let done = 0;
    for await (const [path, text] of snapshot.texts(unknown)) {
      if (done++ % 250 === 0)
        progress?.(`Reading imports: ${done - 1} of ${count(unknown.length, 'file')}`);
      if (text === undefined) continue;
      try {
        cache.set(keyOf(snapshot, path), await language.readImports(text, path));
      } catch (error) {
        if (!(error instanceof SyntaxError || error instanceof RangeError)) throw error;
        cache.set(keyOf(snapshot, path), {
          imports: [],
          failure: `does not parse: ${messageOf(error)}`,
        });
      }
    }
  }
  return new Map(paths.map((path) => [path, cache.get(keyOf(snapshot, path)) ?? unreadable]));
}

const strength = { type: 0, lazy: 1, load: 2 } as const;

function edgesOf(path: string, file: FileImports, resolver: Resolver): ImportEdge[] {
  const edges = new Map<string, ImportEdge>();
  for (const to of resolver.implicit?.(path) ?? [])
    edges.set(to, { to, timing: 'load', implicit: true });
  for (const wanted of file.imports) {
    for (const to of resolver.resolve(path, wanted)) {
      const known = edges.get(to);
      if (!known || known.implicit || strength[wanted.timing] > strength[known.timing]) {
        edges.set(to, { to, timing: wanted.timing });
      }
    }
  }
  edges.delete(path);
  return [...edges.values()];
}

function reversed(imports: ReadonlyMap<string, readonly ImportEdge[]>): Map<string, string[]> {
  const importers = new Map<string, string[]>();
  for (const [from, edges] of imports) for (const { to } of edges) append(importers, to, from);
  return importers;
}
