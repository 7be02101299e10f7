import { isProduction, pathBefore, type Change, type Skipped } from '../../change/change.js';
import { compareText, groupBy, unique } from '../../collections.js';
import { formatReaders } from '../../formats/formats.js';
import { languageReaders } from '../../languages/languages.js';
import type { Side } from '../../languages/program/side.js';
import type { Gap, Items, Reader, Topic } from '../../readers/reader.js';
import { list } from '../../text/phrases.js';
import type { Subject } from '../subject.js';
import { openSide, unlessInvalid } from './side.js';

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

export interface Reading<Item> {
  items: Item[];
  gaps: Gap[];
}

function isGap(found: object): found is Gap {
  return 'unread' in found;
}

export async function readFile<Item extends object>(
  readers: readonly Reader<Item, Side>[],
  side: Side,
  path: string | undefined,
): Promise<Reading<Item>> {
  const reading: Reading<Item> = { items: [], gaps: [] };
  const accepting = readers.filter((reader) => path !== undefined && reader.accepts(path));
  const text = path && accepting.length > 0 ? await side.text(path) : undefined;
  if (!path || text === undefined) return reading;
  for (const reader of accepting.filter(({ hint }) => hint?.test(text) ?? true)) {
    const found = await unlessInvalid(async () => reader.read({ path, text, side }));
    for (const each of found ?? [{ unread: 'syntax' } as const]) {
      if (isGap(each)) reading.gaps.push(each);
      else reading.items.push(each);
    }
  }
  return reading;
}

/** Each completes "its … were not compared". */
const nouns: Record<Topic, string> = {
  routes: 'routes',
  flags: 'command-line flags',
  variables: 'environment variables',
  settings: 'settings',
  dependencies: 'dependencies',
  database: 'database changes',
  infrastructure: 'infrastructure',
  permissions: 'permissions',
};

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

  async collect<Each extends Topic>(
    topic: Each,
    files: readonly FilePair[] = this.files,
  ): Promise<Sides<Placed<Items[Each]>>> {
    const readers = [...languageReaders(topic), ...formatReaders(topic)];
    const read: Sides<Placed<Items[Each]>>[] = [];
    for (let start = 0; start < files.length; start += filesAtOnce) {
      const batch = files.slice(start, start + filesAtOnce);
      read.push(...(await Promise.all(batch.map((file) => this.#read(topic, readers, file)))));
    }
    return { before: read.flatMap((it) => it.before), after: read.flatMap((it) => it.after) };
  }

  async #read<Item extends object>(
    topic: Topic,
    readers: readonly Reader<Item, Side>[],
    file: FilePair,
  ) {
    const home = file.after;
    const [before, after] = await Promise.all([
      readFile(readers, this.base, file.before),
      readFile(readers, this.head, home),
    ]);
    if (before.gaps.length > 0 || after.gaps.length > 0) {
      this.#unread.push({ path: home, topic: nouns[topic] });
      return { before: [], after: [] };
    }
    return {
      before: before.items.map((item) => ({ ...item, path: file.before ?? home, home })),
      after: after.items.map((item) => ({ ...item, path: home, home })),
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
