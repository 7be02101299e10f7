import { memoize } from '../../collections.js';
import type { ImportGraph } from '../import-graph.js';
import type { Sources } from '../sources.js';
import type { Body, Outline } from './outline.js';
import type { ParsedFile, Project } from './reader.js';
import { readerFor } from './readers.js';

export interface Reading {
  outline: Outline;
  body: Body;
  fault?: string;
}

/** By content and path, so that a file the change leaves alone is read once for both sides. */
export interface ReadingCache {
  outlines: Map<string, Promise<Outline | undefined>>;
  readings: Map<string, Promise<Reading>>;
}

export function createReadingCache(): ReadingCache {
  return { outlines: new Map(), readings: new Map() };
}

const word = /[\p{L}_$][\p{L}\d_$]*/gu;

/** The source files of one side of a change, parsed only when a question needs them. */
export class Codebase implements Project {
  constructor(
    readonly sources: Sources,
    readonly graph: ImportGraph,
    private readonly cache: ReadingCache,
  ) {}

  /** Rejects for a file that cannot be parsed. */
  read(path: string): Promise<Reading> {
    const key = this.#keyOf(path);
    const reading =
      this.cache.readings.get(key) ??
      this.#parse(path).then(({ outline, body, fault }) => ({ outline, body: body(), fault }));
    this.cache.readings.set(key, reading);
    return reading;
  }

  /** `undefined` for a file that cannot be parsed. */
  outline(path: string): Promise<Outline | undefined> {
    const key = this.#keyOf(path);
    const outline =
      this.cache.outlines.get(key) ??
      (this.cache.readings.get(key) ?? this.#parse(path)).then(
        (file) => file.outline,
        () => undefined,
      );
    this.cache.outlines.set(key, outline);
    return outline;
  }

  /** Every word of a file's text: far cheaper than parsing, and enough to rule most files out. */
  readonly words = memoize(async (path: string) => {
    return new Set((await this.sources.text(path))?.match(word));
  });

  /** At least the names that a file declares. */
  readonly declaredWords = memoize(async (path: string) => {
    const declaring = readerFor(path)?.modules.declaring;
    if (!declaring) return this.words(path);
    return new Set((await this.sources.text(path))?.match(declaring)?.join(' ').match(word));
  });

  readonly mayForward = memoize(async (path: string) => {
    const forwarding = readerFor(path)?.modules.forwarding;
    return forwarding?.test((await this.sources.text(path)) ?? '') ?? false;
  });

  #keyOf(path: string): string {
    return `${this.sources.snapshot.files.get(path)?.id}:${path}`;
  }

  async #parse(path: string): Promise<ParsedFile> {
    const reader = readerFor(path);
    const text = reader && (await this.sources.text(path));
    if (!reader || text === undefined) throw new SyntaxError('it is not readable as text');
    return reader.parse(path, text, this.sources);
  }
}
