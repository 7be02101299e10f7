import type { Skipped } from '../change/change.js';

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
