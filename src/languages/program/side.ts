import type { FileKind } from '../../change/change.js';
import type { Reader, Repository } from '../../readers/reader.js';
import type { ImportGraph } from '../import-graph.js';
import type { Program, Term } from './term.js';

/** The repository before or after the change, as the readers of code see it. */
export interface Side extends Repository {
  graph: ImportGraph;
  kindOf: (path: string) => FileKind;
  /** Rejects with a `SyntaxError` for a file that does not parse. */
  program: (path: string) => Promise<Program | undefined>;
  /** For files that are only consulted: one that does not parse is passed over. */
  programIfValid: (path: string) => Promise<Program | undefined>;
  filesIn: (folder: string) => readonly string[];
  /** The files beside `path` that may define `name` for it with no import. */
  siblingsOf: (path: string, name: string) => readonly string[];
}

/** Without `accepts`, it is given every source file of the language that lists it. */
export type LanguageReader<Item> = Omit<Reader<Item, Side>, 'accepts'> &
  Partial<Reader<Item, Side>>;

export function codeReader<Item>(
  hint: RegExp,
  read: (program: Program, side: Side) => Item[] | Promise<Item[]>,
): LanguageReader<Item> {
  return {
    hint,
    async read({ path, side }) {
      const program = await side.program(path);
      return program ? read(program, side) : [];
    },
  };
}

/** Reads, in order, each call, decorator or annotation whose name matches. */
export function callReader<Item>(
  hint: RegExp,
  name: RegExp,
  read: (call: Term, side: Side) => Item[] | Promise<Item[]>,
): LanguageReader<Item> {
  return codeReader(hint, async ({ calls }, side) => {
    const items: Item[] = [];
    for (const call of calls) if (name.test(call.name)) items.push(...(await read(call, side)));
    return items;
  });
}
