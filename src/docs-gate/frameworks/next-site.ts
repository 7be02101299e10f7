import { groupBy } from '../../collections.js';
import { folderOf, isWithin, joinPath } from '../../text/paths.js';
import { isLocale, isMarkdown, languageOf, withoutPageExtension } from '../page-paths.js';
import { relativeTo, type Tree } from '../tree.js';
import { dialectByExtension } from './github.js';
import { importsOf } from './mdx-imports.js';
import { asRoute, followUrl, isAssetUrl, readRedirects, routeMatcher } from './routes.js';
import {
  firstFile,
  found,
  missing,
  undecided,
  type Resolution,
  type Site,
  type Target,
} from './site.js';

/** A folder of pages, and the route under which it is served. */
interface Content {
  folder: string;
  route: string;
}

interface Route {
  path: string;
  route: string;
  language: string;
}

const appPage = /^(?:src\/)?(?:app\/(.*?)\/?(?:page|route)|pages\/(.*))\.(?:[jt]sx?|mdx?)$/;

/** Without route groups and without a leading language, neither of which a link needs to name. */
function bareRoute(path: string): string {
  const segments = path.split('/').filter((segment) => !/^\(.*\)$/.test(segment));
  const [first = ''] = segments;
  const isLanguage = isLocale(first) || /^\[(lang|locale)\]$/.test(first);
  return asRoute(segments.slice(Number(isLanguage)).join('/'));
}

function withoutLanguageSuffix(path: string): string {
  return withoutPageExtension(path).replace(/\.([\w-]+)$/, (suffix, name: string) =>
    isLocale(name) ? '' : suffix,
  );
}

function isOriginal({ language }: Route): boolean {
  return language === '' || language.startsWith('en');
}

/** What Next.js itself serves from `app` and `pages`. */
export function appRoutes(tree: Tree, root: string): Route[] {
  return tree.under(root).flatMap((path) => {
    const inner = relativeTo(root, path);
    const match = appPage.exec(inner);
    if (!match) return [];
    const route = bareRoute(withoutLanguageSuffix(match[1] ?? match[2] ?? ''));
    return [{ path, route, language: languageOf(inner) }];
  });
}

/** The routes of catch-all pages, such as `docs` for `app/docs/[[...slug]]/page.tsx`. */
export function catchAllRoutes(routes: Route[]): string[] {
  return routes
    .filter(({ path }) => /\[\.\.\.\w+\]+\/page\.\w+$/.test(path))
    .map(({ route }) => folderOf(route));
}

/** What the frameworks that run on Next.js have in common. */
export async function nextSite(
  tree: Tree,
  config: string,
  contents: Content[],
): Promise<Omit<Site, 'framework' | 'folders' | 'headingIds'>> {
  const root = folderOf(config);
  const redirects = await readRedirects(tree, root, config);
  const written = contents.flatMap(({ folder, route }) =>
    tree
      .under(folder)
      .filter(isMarkdown)
      .map((path) => {
        const inner = relativeTo(folder, path);
        const own = bareRoute(withoutLanguageSuffix(inner));
        return { path, route: joinPath(route, own), language: languageOf(inner) };
      }),
  );
  const all = [...written, ...appRoutes(tree, root)];
  const byRoute = groupBy(all, ({ route }) => route);
  const byPath = new Map(all.map((each) => [each.path, each]));
  const hasOriginals = all.some((each) => isMarkdown(each.path) && isOriginal(each));
  const dynamic = [...byRoute.keys()]
    .filter((route) => route.includes('['))
    .filter((route) => !contents.some((content) => content.route === folderOf(route)))
    .map((route) => route.replace(/\[+\.\.\.\w+\]+/g, '*').replace(/\[\w+\]/g, ':name'));
  const isDynamic = routeMatcher(dynamic);

  function resolveRoute(url: string, language: string): Resolution {
    const [first = ''] = url.split('/');
    const wanted = isLocale(first) ? first : language;
    const route = bareRoute(url);
    const versions = byRoute.get(route) ?? [];
    // A missing translation falls back on the original, but a missing original has nothing to show.
    const page =
      versions.find((each) => each.language === wanted) ??
      versions.find((each) => isOriginal(each) || !hasOriginals);
    if (page) return found(page.path);
    if (redirects.matches(asRoute(url)) || redirects.matches(route)) return found();
    if (isDynamic(route)) return undecided('the route is dynamic');
    const content = contents.find((each) => isWithin(route, each.route));
    const expected = content && joinPath(content.folder, `${relativeTo(content.route, route)}.mdx`);
    return missing(expected);
  }

  function resolve(target: Target, from: string): Resolution {
    const isAbsolute = target.path.startsWith('/');
    if (/^[@~]/.test(target.path)) return found();
    const file = firstFile(tree, [
      joinPath(isAbsolute ? joinPath(root, 'public') : folderOf(from), target.path),
    ]);
    if (file.status === 'found' || target.kind === 'image') return file;
    const { route = '', language = '' } = byPath.get(from) ?? {};
    const result = resolveRoute(followUrl(target.path, route, false), language);
    if (result.status !== 'missing') return result;
    if (isAssetUrl(target.path)) return file;
    // With `trailingSlash`, or a link component that resolves from the file, an index is a folder.
    const isIndex = /(^|\/)index\.[^/]+$/.test(from);
    return isIndex ? resolveRoute(followUrl(target.path, route, true), language) : result;
  }

  return {
    root,
    routing: [contents, redirects.sources],
    strictMdx: true,
    build: 'npx --no-install next build',
    dialectOf: dialectByExtension,
    includesOf: importsOf,
    resolve,
    routeOf: (path) => byPath.get(path)?.route,
  };
}
