import { ancestorsOf, joinPath } from '../../text/paths.js';
import type { ImportGraph } from '../import-graph.js';
import type { Sources } from '../sources.js';
import type { Body, Declaration, Import, Lines, Outline, Reference } from './outline.js';
import type { NamedType } from './types.js';

export interface Bodies {
  body: (edits: readonly Lines[]) => Body;
  references: () => Reference[];
}

/** Holds the syntax tree, so it must not be kept. */
export interface ParsedFile extends Bodies {
  outline: Outline;
  /** Set when the parser had to guess. */
  fault?: string;
}

/** One side of a change. */
export interface Project {
  sources: Sources;
  graph: ImportGraph;
}

/** A named type, with what the repository says of it. */
export interface KnownType {
  type: NamedType;
  declaration?: Declaration;
  /** Whether all of its supertypes are declared in the repository too. */
  complete: boolean;
}

export interface TypeRules {
  /** `advisory` types are not checked when the program is built or run. */
  typing: 'structural' | 'nominal' | 'advisory';
  /** Types that accept any value. */
  universal: readonly string[];
  /** Types whose value is that of their first argument, as far as finding a method goes. */
  wrappers: readonly string[];
  /** What a type does with its supertypes; `extends` unless said otherwise. */
  inheritance?: 'implements' | 'embeds';
  /** A static method cannot be called on an object. */
  staticsNeedClass?: boolean;
  /** A generic type may be named without its arguments. */
  rawTypes?: boolean;
  /** Where overrides bear no mark: the foreign base classes whose methods are not there to be overridden. */
  plainBase?: RegExp;
  /** Whether a `from` serves as a `to` of another name; `undefined` when there is no telling. `behind` is the type that both are arguments of. */
  converts: (from: KnownType, to: KnownType, behind?: string) => boolean | undefined;
}

export interface ModuleRules {
  /** Only exported names can be imported. */
  sealed?: boolean;
  /** Within a class, its members can be named bare. */
  bareMembers?: boolean;
  /** A module can be named by its path with no import. */
  barePaths?: boolean;
  /** Other files cannot reach what a file imports, unless it exports that too. */
  privateImports?: boolean;
  /** Matches the text of any file that may pass on names declared elsewhere. */
  forwarding?: RegExp;
  /** Rules out files whose imports are never part of a package's surface. */
  mayPublish?: (path: string) => boolean;
  /** Matches at least every part of a file's text that names what it declares. */
  declaring?: RegExp;
  /** The files of an imported module, and the path left to take within it. */
  locate?: (project: Project, from: string, wanted: Import) => { files: string[]; names: string[] };
  /** The specifier of a module inside another. */
  submodule?: (specifier: string, name: string) => string;
  /** The files whose `name` is visible from `path` with no import. */
  neighbours?: (
    project: Project,
    path: string,
    name: string,
    outline: Outline,
  ) => readonly string[];
  /** Whether the files in the folder of `file` see its `name` with no import, going by its path. */
  shares?: (file: string, name: string) => boolean;
  /** What importers call the module that `path` is part of, when that is not the path. */
  identity?: (path: string, outline: Outline) => string;
}

/** The name under which other projects import `name` from `path`, if they can. */
export type Entrance = (
  path: string,
  name: string,
  outline: Outline,
) => Promise<string | undefined>;

/** All that is particular to one language's symbols. */
export interface CodeReader {
  extensions: readonly string[];
  types: TypeRules;
  modules: ModuleRules;
  /** `undefined` when `path` is part of nothing that is published. */
  publication: (sources: Sources) => (path: string) => Promise<Entrance | undefined>;
}

/** For a language in which no manifest says what is published. `moduleOf` gives a file's entrance. */
export function everyPackage(
  moduleOf: (path: string, outline: Outline) => string | undefined,
): CodeReader['publication'] {
  const entrance = Promise.resolve<Entrance>((path, _name, outline) =>
    Promise.resolve(moduleOf(path, outline)),
  );
  return () => () => entrance;
}

/** The nearest folder above `path` that holds one of `manifests`. */
export function packageFolder(
  { snapshot }: Sources,
  path: string,
  ...manifests: string[]
): string | undefined {
  return ancestorsOf(path).find((folder) =>
    manifests.some((name) => snapshot.has(joinPath(folder, name))),
  );
}
