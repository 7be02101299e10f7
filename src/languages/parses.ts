import type { Views } from './language.js';
import { languageOf, programLanguageOf } from './languages.js';
import type { Outline } from './outline/outline.js';
import type { ParsedFile } from './outline/reader.js';
import { createProgram, type Program } from './program/term.js';
import type { Sources } from './sources.js';

interface Options {
  /** Where the parsing is done. Both what it takes and what it gives can cross to a worker. */
  parse?: (path: string, text: string) => Promise<unknown>;
  mostBytes?: number;
}

/** Syntax trees are up to fifty times the size of their text. */
const treeBytes = 64 * 1024 * 1024;

export async function parseSource(path: string, text: string): Promise<unknown> {
  return languageOf(path)?.parser.parse(path, text);
}

function idOf({ snapshot }: Sources, path: string): string | undefined {
  return snapshot.files.get(path)?.id;
}

/**
 * Parses a blob when a question first needs it, and once for both sides of a change and for all
 * views. Past `mostBytes` the least recently used trees are dropped. Outlines and programs are
 * kept, but a blob is parsed again if another view of a dropped tree is asked for.
 */
export class Parses {
  /** By blob and dialect, least recently used first. */
  readonly #trees = new Map<string, { tree: Promise<unknown>; bytes: number }>();
  #bytes = 0;
  /** These are by blob and path, since a file's place decides what it offers. */
  readonly #outlines = new Map<string, Promise<Outline>>();
  readonly #programs = new Map<string, Promise<Program | undefined>>();

  constructor(private readonly options: Options = {}) {}

  /** Rejects with a `SyntaxError` for a file that cannot be parsed, as the others do. */
  async views(sources: Sources, path: string): Promise<Views> {
    const language = languageOf(path);
    const text = language && (await sources.text(path));
    if (!language || text === undefined) throw new SyntaxError('it is not readable as text');
    const { name, parser } = language;
    const key = `${idOf(sources, path)} ${parser.dialectOf?.(path) ?? name}`;
    const entry = this.#trees.get(key) ?? {
      tree: (this.options.parse ?? parseSource)(path, text),
      bytes: text.length * parser.bytesPerCharacter,
    };
    if (!this.#trees.delete(key)) this.#makeRoom(entry.bytes);
    this.#trees.set(key, entry);
    return parser.open(await entry.tree, path, text);
  }

  outline(sources: Sources, path: string, views?: Views): Promise<Outline> {
    return kept(this.#outlines, sources, path, async () =>
      (views ?? (await this.views(sources, path))).outline(),
    );
  }

  async file(sources: Sources, path: string): Promise<ParsedFile> {
    const views = await this.views(sources, path);
    const outline = await this.outline(sources, path, views);
    return { ...views.bodies(outline), outline, fault: views.fault };
  }

  /** `undefined` for a file that is no program, or is not text. */
  program(sources: Sources, path: string): Promise<Program | undefined> {
    return kept(this.#programs, sources, path, async () => {
      if (!programLanguageOf(path) || (await sources.text(path)) === undefined) return undefined;
      const { fault, terms } = await this.views(sources, path);
      // What a parser recovers from a broken file would make the rest look removed.
      if (fault) throw new SyntaxError(fault);
      return createProgram(path, terms());
    });
  }

  #makeRoom(needed: number): void {
    this.#bytes += needed;
    for (const [key, { bytes }] of this.#trees) {
      if (this.#bytes <= (this.options.mostBytes ?? treeBytes)) return;
      this.#trees.delete(key);
      this.#bytes -= bytes;
    }
  }
}

function kept<Value>(
  known: Map<string, Value>,
  sources: Sources,
  path: string,
  make: () => Value,
): Value {
  const key = `${idOf(sources, path)} ${path}`;
  const value = known.get(key) ?? make();
  known.set(key, value);
  return value;
}
