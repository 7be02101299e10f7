import { limits } from '../limits.js';
import { decodeText } from '../text/decode.js';
import type { Git } from './git.js';
import { fetchMissingObjects } from './missing-objects.js';

export type EntryType = 'file' | 'symlink' | 'submodule';

export interface TreeEntry {
  id: string;
  mode: string;
  type: EntryType;
  /** `Infinity` when the repository lacks the object. */
  size: number;
}

/** The files of one tree, read from git objects. Links and submodules are listed, never followed. */
export class Snapshot {
  constructor(
    /** A commit or tree id. */
    readonly id: string,
    readonly files: ReadonlyMap<string, TreeEntry>,
    private readonly readObject: (id: string) => Promise<Buffer | undefined>,
  ) {}

  has(path: string): boolean {
    return this.files.has(path);
  }

  /** `undefined` unless `path` is a regular file within the size limit. */
  async bytes(path: string): Promise<Buffer | undefined> {
    return this.files.get(path)?.type === 'file' ? this.blob(path, limits.fileBytes) : undefined;
  }

  /** The content of a file or link of up to `mostBytes`. */
  async blob(path: string, mostBytes: number): Promise<Buffer | undefined> {
    const entry = this.files.get(path);
    if (!entry || entry.type === 'submodule' || entry.size > mostBytes) return undefined;
    return this.readObject(entry.id);
  }

  /** Decoded, with `\n` line ends. `undefined` as for `bytes`, and for binary content. */
  async text(path: string): Promise<string | undefined> {
    const bytes = await this.bytes(path);
    return bytes && decodeText(bytes);
  }

  /** Reads many files, holding only a few at a time. Git reads ahead while the caller works. */
  async *texts(paths: readonly string[]): AsyncGenerator<[path: string, text: string | undefined]> {
    const ahead = 128;
    let next = this.#readAll(paths.slice(0, ahead));
    for (let start = 0; start < paths.length; start += ahead) {
      const current = next;
      next = this.#readAll(paths.slice(start + ahead, start + 2 * ahead));
      // A caller that stops early must not leave this failure unhandled.
      next.catch(() => undefined);
      for (const [path, bytes] of await current) yield [path, bytes && decodeText(bytes)];
    }
  }

  #readAll(paths: readonly string[]): Promise<(readonly [string, Buffer | undefined])[]> {
    return Promise.all(paths.map(async (path) => [path, await this.bytes(path)] as const));
  }
}

export function entryType(mode: string): EntryType {
  if (mode === '120000') return 'symlink';
  return mode === '160000' ? 'submodule' : 'file';
}

/** `id` is a commit or tree id that has already been resolved. */
export async function readSnapshot(git: Git, id: string): Promise<Snapshot> {
  await fetchMissingObjects(git, id);
  const listing = await git.text(['ls-tree', '-r', '-l', '-z', '--full-tree', id]);
  const files = new Map<string, TreeEntry>();
  for (const record of listing.split('\0')) {
    const tab = record.indexOf('\t');
    const [mode, , blob, size] = record.slice(0, tab).split(/ +/);
    if (!mode || !blob) continue;
    files.set(record.slice(tab + 1), {
      id: blob,
      mode,
      type: entryType(mode),
      size: size === 'BAD' ? Infinity : Number(size) || 0,
    });
  }
  return new Snapshot(id, files, (object) => git.object(object));
}

/** The id and size of each blob among `names`, which are ids or `commit:path`. */
export async function describeBlobs(
  git: Git,
  names: readonly string[],
): Promise<Map<string, { id: string; size: number }>> {
  const asked = names.filter((name) => !name.includes('\n'));
  const answers = await git.text(['cat-file', '--batch-check', '--buffer'], {
    input: asked.map((name) => `${name}\n`).join(''),
  });
  const blobs = new Map<string, { id: string; size: number }>();
  for (const [index, answer] of answers.split('\n').entries()) {
    const [, id, size] = /^(\w+) blob (\d+)$/.exec(answer) ?? [];
    if (id) blobs.set(asked[index] ?? '', { id, size: Number(size) });
  }
  return blobs;
}
