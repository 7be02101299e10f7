import type { Change } from '../change/change.js';
import type { Site } from './frameworks/site.js';
import type { Library } from './library.js';
import { isMarkdown } from './page-paths.js';
import type { Past } from './past.js';
import { linkWords, pagesHolding, vanishedWords } from './search.js';

/** Front matter that moves a page to another address. */
const addressFields = ['id', 'slug'];

export function counterpart(site: Site, before: Library): Site | undefined {
  return before.sites.find((each) => each.framework === site.framework && each.root === site.root);
}

/** The pages whose links a change may have broken without touching them. */
export async function affectedPages(change: Change, library: Library, past: Past) {
  const before = await past.library();
  const words = vanishedWords(change);
  for (const { path, status } of change.files) {
    if (!isMarkdown(path) || status === 'added') continue;
    words.push(...(await lostNames(library, before, past.before(path), path)));
  }

  const rerouted = library.sites.filter(
    (site) => JSON.stringify(site.routing) !== JSON.stringify(counterpart(site, before)?.routing),
  );
  const { pages } = library.tree;
  return new Set([
    ...pages.filter((path) => rerouted.includes(library.siteOf(path))),
    ...(await pagesHolding(change.head, pages, words)),
  ]);
}

/** The anchors and addresses by which a page could be reached before, and no longer can. */
async function lostNames(library: Library, before: Library, former: string, path: string) {
  const [old, now] = await Promise.all([before.page(former), library.page(path)]);
  if (!old) return [];
  const names: string[] = [];
  if (addressFields.some((field) => old.field(field) !== now?.field(field))) {
    const written = addressFields.flatMap(
      (field) => old.field(field)?.match(/[^/]+/g)?.at(-1) ?? [],
    );
    names.push(...written, ...linkWords(former));
  }
  const views = [
    [before.siteOf(former), library.siteOf(path)],
    [before.github, library.github],
  ] as const;
  for (const [oldSite, site] of now ? views : []) {
    const had = await before.anchors(oldSite)(former);
    const has = await library.anchors(site)(path);
    for (const id of had?.all ?? []) {
      // Where anchors are compared loosely, a link holds a heading's words but not its id.
      const word = site.looseAnchors ? /[\p{L}\d]+/u.exec(id)?.[0] : `#${id}`;
      if (word && !has?.all.has(id)) names.push(word);
    }
  }
  return names;
}
