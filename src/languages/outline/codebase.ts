import { append, memoize, unique } from '../../collections.js';
import type { ImportGraph } from '../import-graph.js';
import { languageOf } from '../languages.js';
import type { Parses } from '../parses.js';
import type { Sources } from '../sources.js';
import type { ParsedFile, Project } from './reader.js';
import { memoizeWeakly } from './weak-memo.js';

const word = /[\p{L}_$][\p{L}\d_$]*/gu;

/** The source files of one side of a change, parsed only when a question needs them. */
export class Codebase implements Project {
  constructor(
    readonly sources: Sources,
    readonly graph: ImportGraph,
    private readonly parses: Parses,
  ) {}

  /** Rejects with a `SyntaxError` for a file that cannot be parsed. */
  parse(path: string): Promise<ParsedFile> {
    return this.parses.file(this.sources, path);
  }

  /** `undefined` for a file that cannot be parsed. */
  readonly outline = memoize((path: string) =>
    this.parses.outline(this.sources, path).catch(() => undefined),
  );

  /** Every word of a file's text: far cheaper than parsing, and enough to rule most files out. */
  readonly words = memoize(async (path: string) => {
    return new Set((await this.sources.text(path))?.match(word));
  });

  /** At least the names that a file declares. */
  readonly #declaredWords = memoize(async (path: string) => {
    const declaring = languageOf(path)?.modules.declaring;
    if (!declaring) return this.words(path);
    return new Set((await this.sources.text(path))?.match(declaring)?.join(' ').match(word));
  });

  readonly mayForward = memoize(async (path: string) => {
    const forwarding = languageOf(path)?.modules.forwarding;
    return forwarding?.test((await this.sources.text(path)) ?? '') ?? false;
  });

  readonly #indexOf = memoizeWeakly(async (files: readonly string[]) => {
    const holders = new Map<string, string[]>();
    const forwarders: string[] = [];
    const declared = await Promise.all(files.map(this.#declaredWords));
    for (const [index, file] of files.entries()) {
      for (const name of declared[index] ?? []) append(holders, name, file);
      if (await this.mayForward(file)) forwarders.push(file);
    }
    return { holders, forwarders };
  });

  /** Those of `files` that are worth parsing for `name`. Asking again about the same list costs little. */
  async mayHold(files: readonly string[], name: string): Promise<readonly string[]> {
    if (files.length < 2) return files;
    const { holders, forwarders } = await this.#indexOf(files);
    return unique([...(holders.get(name) ?? []), ...forwarders]);
  }
}
