import { isOwnDocument } from '../../change/generated.js';
import { groupBy, memoize } from '../../collections.js';
import type { Site } from '../frameworks/site.js';
import type { Library } from '../library.js';
import { isArchive, isBoilerplate, isPartial, languageOf } from '../page-paths.js';
import type { Page } from '../page/page.js';
import { learnGlossary } from './glossary.js';
import { learnConventions, type Conventions } from './learn.js';

/** Pages that are expected to look alike: one folder of one site, in one language. */
export interface Group {
  site: Site;
  folder: string;
  language: string;
  paths: string[];
}

interface Sampling {
  /** Pages that must not be their own measure. */
  exclude: ReadonlySet<string>;
  /** For the fast mode: the five pages that come first here are the whole sample. */
  recent?: readonly string[];
}

/** More pages would not move a majority, and a report would have to parse them all. */
const sampleSize = 120;
const fastSampleSize = 5;

export function followsStyle(path: string): boolean {
  return !isArchive(path) && !isBoilerplate(path) && !isPartial(path);
}

/** Learns each group's conventions when they are first needed. */
export class Groups {
  readonly all: Group[];
  readonly #byKey = new Map<string, Group>();

  constructor(
    private readonly library: Library,
    private readonly sampling: Sampling,
  ) {
    const grouped = groupBy(library.tree.pages.filter(followsStyle), (path) => this.#keyOf(path));
    for (const [key, paths] of grouped) {
      const [first = ''] = paths;
      this.#byKey.set(key, { ...library.placeOf(first), language: languageOf(first), paths });
    }
    this.all = [...this.#byKey.values()];
  }

  of(path: string): Group | undefined {
    return followsStyle(path) ? this.#byKey.get(this.#keyOf(path)) : undefined;
  }

  readonly conventions = memoize(async (group: Group): Promise<Conventions> => {
    const glossary = await this.#glossary(group.site)(group.language);
    return learnConventions(await this.#sample(group.paths), glossary, this.library.settings);
  });

  /** Spellings hold across a site, where structure differs between its docs and its blog. */
  readonly #glossary = memoize((site: Site) =>
    memoize(async (language: string) => {
      const groups = this.all.filter((group) => group.site === site && group.language === language);
      const pages = await this.#sample(groups.flatMap(({ paths }) => paths));
      return learnGlossary(pages, this.library.settings.majority);
    }),
  );

  #keyOf(path: string): string {
    const { site, folder } = this.library.placeOf(path);
    return [site.framework, folder, languageOf(path)].join('\0');
  }

  async #sample(paths: string[]): Promise<Page[]> {
    const { exclude, recent } = this.sampling;
    const others = paths.filter((path) => !exclude.has(path));
    const chosen = recent ? newest(others, recent) : spread(others);
    const pages = await this.library.pages(chosen);
    return pages.filter((page) => !page.frontMatter.fault && !isOwnDocument(page.path, page.text));
  }
}

function newest(paths: string[], recent: readonly string[]): string[] {
  const wanted = new Set(paths);
  const ordered = new Set([...recent.filter((path) => wanted.has(path)), ...paths]);
  return [...ordered].slice(0, fastSampleSize);
}

function spread(paths: string[]): string[] {
  if (paths.length <= sampleSize) return paths;
  const step = paths.length / sampleSize;
  return Array.from({ length: sampleSize }, (_, index) => paths[Math.floor(index * step)] ?? '');
}
