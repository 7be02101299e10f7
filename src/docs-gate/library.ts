import { isCodePath } from '../change/file-kind.js';
import { groupBy, memoize } from '../collections.js';
import type { Settings } from '../config/settings.js';
import { globMatcher } from '../text/globs.js';
import { folderOf, isWithin, joinPath } from '../text/paths.js';
import { githubSite, resolveOnGitHub } from './frameworks/github.js';
import { findSites } from './frameworks/index.js';
import { undecided, type Resolution, type Site, type Target } from './frameworks/site.js';
import { lettersOf } from './frameworks/slugs.js';
import { isMarkdown } from './page-paths.js';
import { Page } from './page/page.js';
import type { Tree } from './tree.js';
import { splitUrl } from './urls.js';

export interface Anchors {
  /** Those of the page's own headings, in order. */
  headings: (string | undefined)[];
  all: Set<string>;
  /** By `lettersOf`: the ids, and the headings' ids under their titles. */
  alike: (letters: string) => { ids: string[]; titled: string[] };
  /** The built page may have more. */
  incomplete: boolean;
}

const readOnGitHub = /^(README|CONTRIBUTING|SECURITY|CODE_OF_CONDUCT)[^/]*$|(^|\/)\.github\//i;
const writtenId = /\s(?:id|name)\s*=\s*["']?([^\s"'>{}]+)|\{:?[^{}\n#]{0,80}#([\w:.-]+)[^{}\n]*\}/g;
const transplants = { leastPages: 5, mostRead: 300 };

/** The docs of one snapshot. A page is read and parsed when it is first asked for. */
export class Library {
  readonly github: Site;
  readonly #isGenerated: (path: string) => boolean;

  private constructor(
    readonly tree: Tree,
    readonly sites: Site[],
    readonly settings: Settings['docs'],
  ) {
    this.github = githubSite(tree);
    this.#isGenerated = globMatcher(settings.generated);
  }

  static async open(tree: Tree, settings: Settings['docs']): Promise<Library> {
    return new Library(tree, await findSites(tree), settings);
  }

  /** The site that renders a page, and which of its folders holds it. The innermost folder wins. */
  readonly placeOf = memoize((path: string): { site: Site; folder: string } => {
    const places = (readOnGitHub.test(path) ? [] : this.sites)
      .flatMap((site) => site.folders.map((folder) => ({ site, folder })))
      .filter(({ site, folder }) => isWithin(path, folder) && (site.owns?.(path) ?? true));
    const [place] = places.sort((a, b) => b.folder.length - a.folder.length);
    const folder = /^(.*\/)?(docs?|documentation)(?=\/)|^[^/]+(?=\/)/i.exec(path)?.[0] ?? '';
    return place ?? { site: this.github, folder };
  });

  siteOf(path: string): Site {
    return this.placeOf(path).site;
  }

  readonly page = memoize(async (path: string): Promise<Page | undefined> => {
    const text = isMarkdown(path) ? await this.tree.text(path) : undefined;
    return text === undefined ? undefined : new Page(path, text, this.siteOf(path).dialectOf(path));
  });

  /** Those that can be read. Asking for many at once costs one exchange with git. */
  async pages(paths: readonly string[]): Promise<Page[]> {
    return (await Promise.all(paths.map(this.page))).filter((page) => page !== undefined);
  }

  readonly navigation = memoize((site: Site) => site.navigation?.());

  async resolve(target: Target, from: string): Promise<Resolution> {
    const { site, folder } = this.placeOf(from);
    const resolution = await site.resolve(target, from);
    const isDead = resolution.status === 'missing' && site === this.github;
    if (isDead && (await this.#holdsTransplants(folder))) {
      return undecided(`most pages in \`${folder}\` link as if they were published elsewhere`);
    }
    return this.allowForBuild(resolution, target.path);
  }

  /**
   * Whether the pages that sit beside the code under `folder` are written for another place. Some
   * projects gather such pages into their site, and then their links to pages in other folders are dead.
   */
  readonly #holdsTransplants = memoize(async (folder: string) => {
    const { tree } = this;
    if (/(^|\/)(docs?|documentation)$|^$/i.test(folder)) return false;
    const codeFolders = new Set(tree.under(folder).filter(isCodePath).map(folderOf));
    const paths = tree.pages.filter((path) => codeFolders.has(folderOf(path)));
    let [linking, astray] = [0, 0];
    for (const { path, links } of await this.pages(paths.slice(0, transplants.mostRead))) {
      const targets = links
        .filter(({ url }) => url.startsWith('../') && isMarkdown(splitUrl(url).path))
        .map(({ url, kind }) => resolveOnGitHub(tree, { path: splitUrl(url).path, kind }, path));
      if (targets.length > 0) linking += 1;
      if (targets.some(({ status }) => status === 'missing')) astray += 1;
    }
    return astray >= transplants.leastPages && astray >= 0.8 * linking;
  });

  /** What a build makes is not in the repository, and is not missing for that. */
  async allowForBuild(resolution: Resolution, written: string): Promise<Resolution> {
    if (resolution.status !== 'missing') return resolution;
    const { expected = '' } = resolution;
    if ([expected, joinPath(written)].some(this.#isGenerated)) return { status: 'found' };
    const isIgnored = await this.tree.isIgnored(expected);
    return isIgnored ? undecided('git ignores that path, so a build may make it') : resolution;
  }

  /** The anchors of a page when `site` renders it: one page has others on GitHub than on its site. */
  readonly anchors = memoize((site: Site) =>
    memoize((path: string) => this.#readAnchors(site, path, new Set())),
  );

  async #readAnchors(site: Site, path: string, seen: Set<string>): Promise<Anchors | undefined> {
    const page = await this.page(path);
    if (!page) return undefined;
    seen.add(path);
    const headings = site.headingIds(page);
    const all = new Set(headings.filter((id) => id !== undefined));
    const customIds = new Set(page.headings.map(({ custom }) => custom?.id));
    for (const match of page.markup.matchAll(writtenId)) {
      const isHeading = match[2] && customIds.has(match[2]);
      const isText = match[2] && site === this.github;
      if (!isHeading && !isText) all.add(match[1] ?? match[2] ?? '');
    }

    let incomplete = site.generatesAnchors?.(page) ?? false;
    for (const { candidates } of site.includesOf(page)) {
      const included = candidates.find(this.tree.has);
      if (included !== undefined && (!isMarkdown(included) || seen.has(included))) continue;
      const inner = included && (await this.#readAnchors(site, included, seen));
      for (const id of inner ? inner.all : []) all.add(id);
      incomplete ||= inner ? inner.incomplete : candidates.length === 0 || included !== undefined;
    }
    return { headings, all, incomplete, alike: indexByLetters(page, headings, all) };
  }
}

/** Only a link that misses needs this, so the index is built at the first question. */
function indexByLetters(page: Page, ids: Anchors['headings'], all: Set<string>): Anchors['alike'] {
  let byId: Map<string, string[]> | undefined;
  let byTitle: Map<string, number[]> | undefined;
  return (letters) => {
    byId ??= groupBy(all, lettersOf);
    byTitle ??= groupBy(ids.keys(), (index) => lettersOf(page.headings[index]?.title ?? ''));
    const titled = byTitle.get(letters)?.flatMap((index) => ids[index] ?? []);
    return { ids: byId.get(letters) ?? [], titled: titled ?? [] };
  };
}
