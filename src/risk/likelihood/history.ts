import { blobPair, hunksByBlobPair } from '../../git/diff.js';
import type { Git } from '../../git/git.js';
import { filesOfCommits, firstParentChain, patchesOfCommits, type ChainLink } from '../../git/history.js';
import { Cache } from '../../system/cache.js';
import { extensionOf } from '../../text/paths.js';
import { fileFootprint, purposeOf, type FileFootprint, type Footprint } from './footprint.js';

const cacheFormat = 1;

/** The languages whose lines are followed. Other files count by name alone. */
const followed = 'js jsx mjs cjs ts tsx mts cts vue svelte py go java kt scala rs c h cc cpp hpp cs rb php swift dart ex sh'.split(' ');
const patterns = [...followed.map((extension) => `*.${extension}`), ':!*.test.*', ':!*.spec.*', ':!*_test.go', ':!*.min.js'];

export function isFollowed(path: string): boolean {
  return followed.includes(extensionOf(path).slice(1)) && !/\.(test|spec)\.|_test\.go$|\.min\.js$/.test(path);
}

/** Bounds the patch text that is in memory at once. */
const commitsPerCall = 150;

export type PastChange = Footprint & Pick<ChainLink, 'id' | 'parent' | 'subject'>;

/** A repository's first-parent history, read in batches and cached by commit id. */
export class History {
  readonly #links = new Map<string, ChainLink>();
  readonly #changes = new Map<string, PastChange>();

  private constructor(
    private readonly git: Git,
    private readonly cache: Cache<FileFootprint[]>,
  ) {}

  static async open(git: Git, cacheFolder: string | undefined): Promise<History> {
    return new History(git, await Cache.open(cacheFolder, 'history', cacheFormat));
  }

  /** `start` and up to `length - 1` changes before it, newest first. */
  async from(start: string, length: number): Promise<PastChange[]> {
    const links = await this.#chain(start, length);
    const unread = links.filter((link) => !this.cache.get(keyOf(link)));
    for (let at = 0; at < unread.length; at += commitsPerCall) await this.#read(unread.slice(at, at + commitsPerCall));
    return links.map((link) => {
      const change = this.#changes.get(link.id) ?? { ...link, purpose: purposeOf(link.subject), files: this.cache.get(keyOf(link)) ?? [] };
      this.#changes.set(link.id, change);
      return change;
    });
  }

  save(): Promise<void> {
    return this.cache.save();
  }

  async #chain(start: string, length: number): Promise<ChainLink[]> {
    const chain: ChainLink[] = [];
    for (let id: string | undefined = start; id && chain.length < length; id = chain.at(-1)?.parent) {
      if (!this.#links.has(id)) {
        for (const link of await firstParentChain(this.git, id, length)) this.#links.set(link.id, link);
      }
      const link = this.#links.get(id);
      if (!link) break;
      chain.push(link);
    }
    return chain;
  }

  async #read(links: ChainLink[]): Promise<void> {
    // A root, or the cut end of a shallow clone, would bring the whole tree as one change.
    const steps = links.filter(({ parent }) => parent);
    const [files, patches] = await Promise.all([filesOfCommits(this.git, steps), patchesOfCommits(this.git, steps, patterns)]);
    for (const link of links) {
      const hunks = hunksByBlobPair(patches.get(link.id) ?? '');
      const entries = files.get(link.id) ?? [];
      this.cache.set(keyOf(link), entries.map((entry) => fileFootprint(entry, hunks.get(blobPair(entry)) ?? [])));
    }
  }
}

/** A shallow clone's last commit gains a parent when the clone is deepened. */
function keyOf({ id, parent }: ChainLink): string {
  return parent ? id : `${id} root`;
}
