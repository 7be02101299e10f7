import type { FileKind } from '../../change/change.js';
import type { ImportGraph } from '../../languages/import-graph.js';
import { groupBy, memoize } from '../../collections.js';
import type { Snapshot } from '../../git/snapshot.js';
import { folderOf } from '../../text/paths.js';
import type { Subject } from '../subject.js';
import { openProgram } from '../../languages/program/open-program.js';
import type { Program } from '../../languages/program/term.js';

/** The repository before or after the change. */
export interface Side {
  snapshot: Snapshot;
  graph: ImportGraph;
  kindOf: (path: string) => FileKind;
  text: (path: string) => Promise<string | undefined>;
  /** Rejects with a `SyntaxError` for a file that does not parse. */
  program: (path: string) => Promise<Program | undefined>;
  /** For files that are only consulted: one that does not parse is passed over. */
  programIfValid: (path: string) => Promise<Program | undefined>;
  filesIn: (folder: string) => readonly string[];
}

/** Nesting deep enough to overflow the stack counts as not parsing. */
export function isParseFailure(error: unknown): boolean {
  return error instanceof Error && ['SyntaxError', 'RangeError'].includes(error.name);
}

export async function unlessInvalid<Value>(reading: Promise<Value>): Promise<Value | undefined> {
  try {
    return await reading;
  } catch (error) {
    if (isParseFailure(error)) return undefined;
    throw error;
  }
}

export function openSide(subject: Subject, which: 'base' | 'head'): Side {
  const sources = subject.sources[which];
  const program = memoize((path: string) => openProgram(sources, path));
  let folders: Map<string, string[]> | undefined;
  return {
    snapshot: sources.snapshot,
    graph: subject.graphs[which],
    kindOf: subject.change.kindOf,
    text: sources.text,
    program,
    programIfValid: (path) => unlessInvalid(program(path)),
    filesIn(folder) {
      folders ??= groupBy(sources.snapshot.files.keys(), folderOf);
      return folders.get(folder) ?? [];
    },
  };
}
