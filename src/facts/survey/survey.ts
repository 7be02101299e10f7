import { isProduction, pathBefore, type Change, type Skipped } from '../../change/change.js';
import { compareText, groupBy, unique } from '../../collections.js';
import { list } from '../../text/phrases.js';
import type { Subject } from '../subject.js';
import { languageOf } from '../../languages/program/open-program.js';
import type { Language, Program } from '../../languages/program/term.js';
import { openSide, unlessInvalid, type Side } from './side.js';

export interface SourceFile {
  path: string;
  text: string;
  side: Side;
}

/** Finds one framework's or format's declarations in a file. */
export interface Reader<Item> {
  accepts: (path: string) => boolean;
  /** A file whose text does not match is not parsed. */
  hint?: RegExp;
  /** Throws a `SyntaxError` for a file that does not parse. */
  read: (file: SourceFile) => Item[] | Promise<Item[]>;
}

export type Placed<Item> = Item & {
  path: string;
  /** The file's path after the change, so that both sides of a renamed file agree. */
  home: string;
};

export interface Sides<Item> {
  before: Item[];
  after: Item[];
}

export interface FilePair {
  before: string | undefined;
  after: string;
}

export function codeReader<Item>(
  languages: readonly Language[],
  hint: RegExp,
  read: (program: Program, side: Side) => Item[] | Promise<Item[]>,
): Reader<Item> {
  return {
    accepts: (path) => languages.some((language) => language === languageOf(path)),
    hint,
    async read({ path, side }) {
      const program = await side.program(path);
      return program ? read(program, side) : [];
    },
  };
}

export async function readFile<Item>(
  readers: readonly Reader<Item>[],
  side: Side,
  path: string | undefined,
): Promise<Item[]> {
  if (path === undefined) return [];
  const accepting = readers.filter((reader) => reader.accepts(path));
  const text = accepting.length > 0 ? await side.text(path) : undefined;
  if (text === undefined) return [];
  const items: Item[][] = [];
  for (const reader of accepting) {
    if (reader.hint?.test(text) ?? true) items.push(await reader.read({ path, text, side }));
  }
  return items.flat();
}

const filesAtOnce = 32;

/** Reads declarations from both sides of a change, and remembers the files that it could not read. */
export class Survey {
  readonly change: Change;
  readonly base: Side;
  readonly head: Side;
  /** The changed source and configuration: never tests, docs or generated code. */
  readonly files: FilePair[];
  readonly #unread: { path: string; topic: string }[] = [];

  constructor(subject: Subject) {
    this.change = subject.change;
    this.base = openSide(subject, 'base');
    this.head = openSide(subject, 'head');
    this.files = this.filesWhere((_, kind) => isProduction(kind));
  }

  filesWhere(test: (path: string, kind: ReturnType<Change['kindOf']>) => boolean): FilePair[] {
    const { files, skipped } = this.change;
    // A file that is too large on one side would seem to have lost all it declares.
    const unread = new Set(skipped.map(({ path }) => path));
    return files
      .filter((file) => file.hunks.length > 0 || file.status === 'renamed')
      .filter(({ path, kind }) => test(path, kind) && !unread.has(path))
      .map((file) => ({ before: pathBefore(file), after: file.path }));
  }

  /** `topic` completes "its … were not compared". */
  async collect<Item>(
    topic: string,
    readers: readonly Reader<Item>[],
    files: readonly FilePair[] = this.files,
  ): Promise<Sides<Placed<Item>>> {
    const read: Sides<Placed<Item>>[] = [];
    for (let start = 0; start < files.length; start += filesAtOnce) {
      const batch = files.slice(start, start + filesAtOnce);
      read.push(...(await Promise.all(batch.map((file) => this.#read(topic, readers, file)))));
    }
    return { before: read.flatMap((it) => it.before), after: read.flatMap((it) => it.after) };
  }

  async #read<Item>(topic: string, readers: readonly Reader<Item>[], file: FilePair) {
    const home = file.after;
    const [before, after] = await Promise.all([
      unlessInvalid(readFile(readers, this.base, file.before)),
      unlessInvalid(readFile(readers, this.head, home)),
    ]);
    if (!before || !after) {
      this.#unread.push({ path: home, topic });
      return { before: [], after: [] };
    }
    return {
      before: before.map((item) => ({ ...item, path: file.before ?? home, home })),
      after: after.map((item) => ({ ...item, path: home, home })),
    };
  }

  skipped(): Skipped[] {
    const ordered = this.#unread.toSorted((a, b) =>
      compareText(a.path + a.topic, b.path + b.topic),
    );
    return [...groupBy(ordered, ({ path }) => path)].map(([path, failures]) => {
      const topics = list(unique(failures.map(({ topic }) => topic)));
      return { path, reason: `a version of it does not parse, so its ${topics} were not compared` };
    });
  }
}
