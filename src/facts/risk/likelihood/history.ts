import { chunks } from '../../../collections.js';
import { extendHistory } from '../../../git/deepen.js';
import { blobPair, hunksByBlobPair, type DiffEntry } from '../../../git/diff.js';
import { isPartialClone } from '../../../git/remote.js';
import type { Git } from '../../../git/git.js';
import {
  filesOfCommits,
  firstParentChain,
  patchesOfCommits,
  type ChainLink,
} from '../../../git/history.js';
import { Cache } from '../../../system/cache.js';
import { extensionOf } from '../../../text/paths.js';
import { fileFootprint, purposeOf, type FileFootprint, type Footprint } from './footprint.js';

const cacheFormat = 1;

/** The languages whose lines are followed. Other files count by name alone. */
const followed =
  'js jsx mjs cjs ts tsx mts cts vue svelte py go java kt scala rs c h cc cpp hpp cs rb php swift dart ex sh'.split(
    ' ',
  );
const patterns = [
  ...followed.map((extension) => `*.${extension}`),
  ':!*.test.*',
  ':!*.spec.*',
  ':!*_test.go',
  ':!*.min.js',
];

export function isFollowed(path: string): boolean {
  return (
    followed.includes(extensionOf(path).slice(1)) &&
    !/\.(test|spec)\.|_test\.go$|\.min\.js$/.test(path)
  );
}

/** Bounds the patch text that is in memory at once. */
const commitsPerCall = 350;

/** Listing commits is cheap, so one call serves a whole report. */
const leastListed = 750;

export type PastChange = Footprint & ChainLink;

/** A repository's first-parent history, read in batches and cached by commit id. */
export class History {
  readonly #links = new Map<string, ChainLink>();
  readonly #changes = new Map<string, PastChange>();

  private constructor(
    private readonly git: Git,
    private readonly cache: Cache<FileFootprint[]>,
    /** In a partial clone, reading old lines would cost a fetch for every commit. */
    readonly namesOnly: boolean,
  ) {}

  static async open(git: Git, cacheFolder: string | undefined): Promise<History> {
    const namesOnly = await isPartialClone(git);
    const cache = await Cache.open<FileFootprint[]>(
      cacheFolder,
      namesOnly ? 'history-names' : 'history',
      cacheFormat,
    );
    return new History(git, cache, namesOnly);
  }

  /** `start` and up to `length - 1` changes before it, newest first. */
  async from(start: string, length: number): Promise<PastChange[]> {
    const links = await this.#chain(start, length);
    const unread = links.filter((link) => !this.cache.get(keyOf(link)));
    // Whoever asks again will want the neighbours next, and a git call costs more than a commit does.
    if (unread.length > 0 && this.#changes.size > 0) {
      const wanted = new Set(unread);
      for (const link of this.#links.values()) {
        if (unread.length >= commitsPerCall) break;
        if (!wanted.has(link) && !this.cache.get(keyOf(link))) unread.push(link);
      }
    }
    for (const batch of chunks(unread, commitsPerCall)) await this.#read(batch);
    return links.map((link) => {
      const change = this.#changes.get(link.id) ?? {
        ...link,
        purpose: purposeOf(link.subject),
        files: this.cache.get(keyOf(link)) ?? [],
      };
      this.#changes.set(link.id, change);
      return change;
    });
  }

  async link(id: string): Promise<ChainLink> {
    const [link] = await this.#chain(id, 2);
    if (!link) throw new Error(`git log did not list ${id}`);
    return link;
  }

  save(): Promise<void> {
    return this.cache.save();
  }

  async #chain(start: string, length: number): Promise<ChainLink[]> {
    const chain: ChainLink[] = [];
    for (
      let id: string | undefined = start;
      id && chain.length < length;
      id = chain.at(-1)?.parent
    ) {
      if (!this.#links.has(id)) await this.#list(id, Math.max(length, leastListed));
      const link = this.#links.get(id);
      if (!link) break;
      chain.push(link);
    }
    return chain;
  }

  async #list(start: string, length: number): Promise<void> {
    let links = await firstParentChain(this.git, start, length);
    const last = links.at(-1);
    if (
      last &&
      !last.parent &&
      (await extendHistory(this.git, last.id, length - links.length + 1))
    ) {
      links = await firstParentChain(this.git, start, length);
    }
    for (const link of links) this.#links.set(link.id, link);
  }

  async #read(links: ChainLink[]): Promise<void> {
    // A root, or the cut end of a shallow clone, would bring the whole tree as one change.
    const steps = links.filter(({ parent }) => parent);
    const [files, patches] = await Promise.all([
      filesOfCommits(this.git, steps),
      this.namesOnly ? undefined : patchesOfCommits(this.git, steps, patterns),
    ]);
    for (const link of links) {
      const hunks = hunksByBlobPair(patches?.get(link.id) ?? '');
      const entries = withRenames(files.get(link.id) ?? [], hunks);
      this.cache.set(
        keyOf(link),
        entries.map((entry) => fileFootprint(entry, hunks.get(blobPair(entry)) ?? [])),
      );
    }
  }
}

/** The listing reads no blob and so sees no rename; the patch has paired them. */
function withRenames(entries: DiffEntry[], hunks: ReadonlyMap<string, unknown>): DiffEntry[] {
  const gone = new Map(
    entries.filter(({ status }) => status === 'deleted').map((entry) => [entry.oldId, entry]),
  );
  const origins = new Map(
    [...hunks.keys()].map((pair) => pair.split('..').reverse() as [string, string]),
  );
  const moved = new Set<DiffEntry>();
  const paired = entries.map((entry): DiffEntry => {
    const source =
      entry.status === 'added'
        ? (gone.get(entry.id) ?? gone.get(origins.get(entry.id ?? '')))
        : undefined;
    if (!source || moved.has(source)) return entry;
    moved.add(source);
    return { ...entry, status: 'renamed', oldPath: source.path, oldId: source.oldId };
  });
  return paired.filter((entry) => !moved.has(entry));
}

/** A shallow clone's last commit gains a parent when the clone is deepened. */
function keyOf({ id, parent }: ChainLink): string {
  return parent ? id : `${id} root`;
}
