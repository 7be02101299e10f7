import type { Skipped } from '../change/change.js';
import type { Snapshot } from '../git/snapshot.js';

export interface ImportEdge {
  to: string;
  /** `load` runs when the file does, `lazy` runs later if at all, and `type` never runs. */
  timing: 'load' | 'lazy' | 'type';
  /** The language makes `to` visible with no import line, as within a Go or Java package. */
  implicit?: boolean;
}

/** Imports between the tracked files of one snapshot. */
export interface ImportGraph {
  /** Every parsed file, with one edge for each file that it imports. */
  imports: ReadonlyMap<string, readonly ImportEdge[]>;
  importersOf: (path: string) => readonly string[];
  /** The tracked files that an import in `from` names, written as in `RawImport.specifier`. */
  resolve: (from: string, specifier: string, names?: string[]) => string[];
  /** A file's imports as written, third-party ones included. */
  specifiersOf: (path: string) => readonly { specifier: string; names?: string[] }[];
  /** Source files that hold their own tests, as Rust's do. */
  selfTested: ReadonlySet<string>;
  /** Files whose imports could not be read. */
  skipped: Skipped[];
}

export interface Graphs {
  base: ImportGraph;
  head: ImportGraph;
}

export interface RawImport {
  /** As written: `./a.js`, `..models`, `example.com/m/pkg`, `a.b.C`, `crate::a::b`. */
  specifier: string;
  /** The names taken from it, where they decide which file is meant. */
  names?: string[];
  timing: ImportEdge['timing'];
}

/** What one file says about its imports. It depends on the content alone, so it is cached by blob id. */
export interface FileImports {
  imports: RawImport[];
  /** For languages whose files see their package's other files without an import. */
  package?: string;
  defines?: string[];
  mentions?: string[];
  /** The file holds tests of its own code. */
  selfTested?: boolean;
  /** Why the imports are unknown. */
  failure?: string;
}

export interface Resolver {
  resolve: (from: string, wanted: Pick<RawImport, 'specifier' | 'names'>) => string[];
  /** The files that `from` uses with no import line. */
  implicit?: (from: string) => string[];
}

export interface ImportLanguage {
  readImports: (text: string, path: string) => Promise<FileImports>;
  createResolver: (
    snapshot: Snapshot,
    files: ReadonlyMap<string, FileImports>,
  ) => Resolver | Promise<Resolver>;
}
