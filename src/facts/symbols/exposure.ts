import { isLocated, type Linker, type Located } from '../../languages/outline/linker.js';
import { exportNames } from '../../languages/outline/members.js';
import type { Outline } from '../../languages/outline/outline.js';
import type { CodeReader } from '../../languages/outline/reader.js';
import { languageOf } from '../../languages/languages.js';
import { groupBy, memoize } from '../../collections.js';
import { symbolKey } from './sides.js';

/** A name that a file offers, and the path from it down to a symbol. */
interface Offer {
  path: string;
  names: string[];
}

/** The exports of a file by the name that they import, `''` standing for a whole module. */
function offersByImport(outline: Outline): Map<string, string[]> {
  const forwarded = [...outline.exports].filter(([, local]) => outline.imports.has(local));
  const groups = groupBy(forwarded, ([, local]) => outline.imports.get(local)?.names.at(-1) ?? '');
  return new Map([...groups].map(([imported, offers]) => [imported, offers.map(([name]) => name)]));
}

/** Tells how other projects reach a symbol, by following re-exports up to its package's entry points. */
export class Exposure {
  constructor(private readonly linker: Linker) {}

  readonly #publications = memoize((reader: CodeReader) =>
    reader.publication(this.linker.codebase.sources),
  );
  readonly #offers = memoize(offersByImport);

  readonly #forwarders = memoize(async (path: string) => {
    const { codebase } = this.linker;
    const importers = codebase.graph
      .importersOf(path)
      .filter((file) => languageOf(path)?.modules.mayPublish?.(file) ?? true);
    const forwards = await Promise.all(importers.map((file) => codebase.mayForward(file)));
    return importers.filter((_, index) => forwards[index]);
  });

  /** Each as `module name`. With `first`, the search ends at the first that is found. */
  async routesTo(symbol: Located, first = false): Promise<string[]> {
    const outline = await this.linker.codebase.outline(symbol.path);
    const { owner, visibility, name } = symbol.declaration;
    if (!outline || visibility !== 'public') return [];
    if (owner) {
      const holder = (await this.linker.trail(symbol.path, { chain: owner.split('.') })).at(-1);
      const routes = isLocated(holder) ? await this.routesTo(holder, first) : [];
      return routes.map((route) => `${route}${name.slice(owner.length)}`);
    }
    return this.#climb(symbol, exportNames(outline, name), first);
  }

  /** Whether other projects can import `name` from `path` itself. */
  async isEntrance(path: string, name: string): Promise<boolean> {
    const entrance = await this.#entranceOf(path);
    const outline = await this.linker.codebase.outline(path);
    return Boolean(outline && (await entrance?.(path, name, outline)));
  }

  async #entranceOf(path: string) {
    const reader = languageOf(path);
    return reader && this.#publications(reader)(path);
  }

  async #climb(symbol: Located, names: string[], first: boolean): Promise<string[]> {
    const entrance = await this.#entranceOf(symbol.path);
    if (!entrance) return [];
    const offers = names.map((name) => ({ path: symbol.path, names: [name] }));
    const routes: string[] = [];
    const seen = new Set<string>();
    for (const offer of offers) {
      const key = `${offer.path}\0${offer.names.join('.')}`;
      if (seen.has(key) || offer.names.length > 6) continue;
      seen.add(key);
      const outline = await this.linker.codebase.outline(offer.path);
      const module = outline && (await entrance(offer.path, offer.names[0] ?? '', outline));
      if (module) routes.push(`${module} ${offer.names.join('.')}`);
      if (module && first) break;
      for (const file of await this.#forwarders(offer.path))
        offers.push(...(await this.#passedOn(file, offer, symbolKey(symbol))));
    }
    return routes;
  }

  async #passedOn(path: string, { names }: Offer, target: string): Promise<Offer[]> {
    const outline = await this.linker.codebase.outline(path);
    if (!outline) return [];
    const offers = this.#offers(outline);
    const candidates = [
      ...(outline.wildcards.some(({ exported }) => exported) ? [names] : []),
      ...(offers.get('') ?? []).map((name) => [name, ...names]),
      ...names.flatMap((step, index) =>
        (offers.get(step) ?? []).map((name) => [name, ...names.slice(index + 1)]),
      ),
    ];
    const found: Offer[] = [];
    for (const candidate of candidates) {
      if (outline.listed && !outline.listed.has(candidate[0] ?? '') && !outline.listed.has('*'))
        continue;
      const place = await this.linker.exportedPath(path, candidate);
      if (isLocated(place) && symbolKey(place) === target) found.push({ path, names: candidate });
    }
    return found;
  }
}
