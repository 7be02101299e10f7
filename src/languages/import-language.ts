import type { Snapshot } from '../git/snapshot.js';
import type { ImportEdge } from './import-graph.js';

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
  createReader: () => Promise<(path: string, text: string) => FileImports | Promise<FileImports>>;
  createResolver: (
    snapshot: Snapshot,
    files: ReadonlyMap<string, FileImports>,
  ) => Promise<Resolver>;
}
