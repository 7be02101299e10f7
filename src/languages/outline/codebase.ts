import { append, memoize, unique } from '../../collections.js';
import type { ImportGraph } from '../import-graph.js';
import { languageOf } from '../languages.js';
import type { Sources } from '../sources.js';
import type { Outline } from './outline.js';
import type { ParsedFile, Project } from './reader.js';
import { memoizeWeakly } from './weak-memo.js';

/** By content and path, so that a file the change leaves alone is read once for both sides. */
export type OutlineCache = Map<string, Promise<Outline | undefined>>;

const word = /[\p{L}_$][\p{L}\d_$]*/gu;

/** The source files of one side of a change, parsed only when a question needs them. */
export class Codebase implements Project {
  constructor(
    readonly sources: Sources,
    readonly graph: ImportGraph,
    private readonly cache: OutlineCache,
  ) {}

  /** Rejects with a `SyntaxError` for a file that cannot be parsed. */
  async parse(path: string): Promise<ParsedFile> {
    const file = await this.#parse(path, false);
    this.cache.set(this.#keyOf(path), Promise.resolve(file.outline));
    return file;
  }

  /** `undefined` for a file that cannot be parsed. */
  outline(path: string): Promise<Outline | undefined> {
    const key = this.#keyOf(path);
    const outline =
      this.cache.get(key) ??
      this.#parse(path, true).then(
        (file) => file.outline,
        () => undefined,
      );
    this.cache.set(key, outline);
    return outline;
  }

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

  #keyOf(path: string): string {
    return `${this.sources.snapshot.files.get(path)?.id}:${path}`;
  }

  async #parse(path: string, shallow: boolean): Promise<ParsedFile> {
    const reader = languageOf(path);
    const text = reader && (await this.sources.text(path));
    if (!reader || text === undefined) throw new SyntaxError('it is not readable as text');
    return reader.parse({ path, text, sources: this.sources, shallow });
  }
}
