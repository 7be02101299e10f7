import type { Snapshot } from '../git/snapshot.js';
import type { Items, Topic } from '../readers/reader.js';
import type { ImportLanguage } from './import-graph.js';
import type { Outline } from './outline/outline.js';
import type { Bodies, CodeReader } from './outline/reader.js';
import type { Routers } from './program/routers.js';
import type { LanguageReader, Side } from './program/side.js';
import type { Term } from './program/term.js';

/** The ways to read one syntax tree. None of them parses, and none does any work until it is called. */
export interface Views {
  /** Set when the parser had to guess. */
  fault?: string;
  outline: () => Outline;
  bodies: (outline: Outline) => Bodies;
  terms: () => Term;
  /** The specifiers of the imports that the compiler drops. */
  elided?: () => Set<string>;
}

export interface Parser<Tree> {
  /** What of a path decides how its text is parsed. */
  dialectOf?: (path: string) => string;
  /** About how much memory a tree takes. */
  bytesPerCharacter: number;
  /** Gives plain data. Rejects with a `SyntaxError` when nothing can be made of the text. */
  parse(path: string, text: string): Promise<Tree>;
  open(tree: Tree, path: string, text: string): Views;
}

export interface TestCommand {
  command: string;
  /** The file that it was read from. */
  source: string;
  /** What installs its dependencies in a clean checkout, where the command does not itself. */
  setup?: string;
}

/** All that is particular to one language. */
export interface Language extends CodeReader {
  /** The name of its folder. */
  name: string;
  /** The files whose imports are scanned. */
  files: RegExp;
  /** Other files whose change can alter its import graph: its manifests, and what it can import. */
  related: RegExp;
  /** The files that only state types, in which no routes, flags or variables are sought. */
  stubs?: RegExp;
  /** Whether a cycle of imports can leave a module half-initialised. */
  cyclesMatter: boolean;
  imports: () => Promise<ImportLanguage>;
  parser: Parser<unknown>;
  /** The names of the files that make a folder a package. */
  manifests: readonly string[];
  /** Absent where a script of the manifest runs the tests. Of two languages, the lower `rank` wins. */
  tests?: { rank: number; command: (snapshot: Snapshot) => TestCommand | undefined };
  readers: { [Each in Topic]?: readonly LanguageReader<Items[Each]>[] };
  /** For frameworks whose routers are mounted on each other, across files. */
  routers?: (side: Side) => Routers;
}
