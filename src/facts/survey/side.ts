import { groupBy, memoize } from '../../collections.js';
import { languageOf } from '../../languages/languages.js';
import type { Side } from '../../languages/program/side.js';
import { folderOf } from '../../text/paths.js';
import type { Subject } from '../subject.js';

/** Nesting deep enough to overflow the stack counts as not parsing. */
export async function unlessInvalid<Value>(read: () => Promise<Value>): Promise<Value | undefined> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof Error && /^(Syntax|Range)Error$/.test(error.name)) return undefined;
    throw error;
  }
}

export function openSide(subject: Subject, which: 'base' | 'head'): Side {
  const sources = subject.sources[which];
  const program = memoize((path: string) => subject.parses.program(sources, path));
  let folders: Map<string, string[]> | undefined;

  function filesIn(folder: string): string[] {
    folders ??= groupBy(sources.snapshot.files.keys(), folderOf);
    return folders.get(folder) ?? [];
  }

  return {
    ...sources,
    graph: subject.graphs[which],
    kindOf: subject.change.kindOf,
    program,
    programIfValid: (path) => unlessInvalid(() => program(path)),
    filesIn,
    siblingsOf(path, name) {
      const shares = languageOf(path)?.modules.shares;
      return shares ? filesIn(folderOf(path)).filter((file) => shares(file, name)) : [];
    },
  };
}
