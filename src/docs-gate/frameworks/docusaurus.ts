import { memoize } from '../../collections.js';
import { folderOf, isWithin, joinPath } from '../../text/paths.js';
import { isMarkdown } from '../page-paths.js';
import { relativeTo, type Tree } from '../tree.js';
import { pluginOptions, readDocs, readDocsFolders, type DocsFolder } from './docusaurus-content.js';
import { readSidebars } from './docusaurus-sidebars.js';
import { dialectByExtension } from './github.js';
import { importsOf } from './mdx-imports.js';
import { asRoute, followUrl, isAssetUrl, readRedirects } from './routes.js';
import { firstFile, found, missing, undecided } from './site.js';
import type { Framework, Navigation, Resolution, Site, Target } from './site.js';
import { slugged } from './slugs.js';
import { computed, fieldsOf, itemsOf, StaticConfig, textOf } from './static-config.js';

export const docusaurus: Framework = { marker: /(^|\/)docusaurus\.config\.[cm]?[jt]s$/, open };

const pageMakers = /typedoc|openapi|redoc|graphql|remote-content|api-docs/i;

async function open(tree: Tree, marker: string): Promise<Site> {
  const root = folderOf(marker);
  const reader = new StaticConfig(tree);
  const exported = await reader.read(marker);
  const config = fieldsOf(exported);
  const instances = pluginOptions(config, 'docs');
  const sources = (
    await Promise.all(instances.map((options) => readDocsFolders(tree, reader, root, options)))
  ).flat();
  const blogs = pluginOptions(config, 'blog').map((options) => ({
    folder: joinPath(root, textOf(options.path) ?? 'blog'),
    route: joinPath(textOf(options.routeBasePath) ?? 'blog'),
  }));
  const pagesFolder = joinPath(root, 'src/pages');
  const statics = (config.staticDirectories ? itemsOf(config.staticDirectories) : ['static']).map(
    (folder) => joinPath(root, textOf(folder) ?? 'static'),
  );
  const base = joinPath(textOf(config.baseUrl) ?? '');
  const redirects = await readRedirects(tree, root, marker);
  const manifest = (await tree.text(joinPath(root, 'package.json'))) ?? '';
  const format = fieldsOf(config.markdown).format;
  const plugins = itemsOf(config.plugins).map((entry) => itemsOf(entry)[0] ?? entry);
  const makesPages = pageMakers.test(manifest);
  const hasOwnPlugins = plugins.some((name) => textOf(name)?.startsWith('.') ?? true);
  const isComputed = [
    exported,
    config.presets,
    ...instances.flatMap(({ path, routeBasePath, versions }) => [path, routeBasePath, versions]),
  ].includes(computed);

  const docsOf = memoize((source: DocsFolder) => readDocs(tree, source));
  const index = memoize(async () => {
    const docs = (await Promise.all(sources.map(docsOf))).flat();
    const pages = tree.under(pagesFolder).map((path) => {
      const route = asRoute(relativeTo(pagesFolder, path).replace(/\.[jt]sx?$/, ''));
      return [`:${route}`, path] as const;
    });
    return {
      byPath: new Map(docs.map((doc) => [doc.path, doc])),
      byRoute: new Map([
        ...pages,
        ...docs.map((doc) => [`${doc.source.locale ?? ''}:${doc.route}`, doc.path] as const),
      ]),
      declared: await declaredSlugs(tree, sources),
    };
  });

  function resolveFile({ path }: Target, from: string): Resolution {
    const source = sources.find(({ folder }) => isWithin(from, folder));
    const beside = [folderOf(from)];
    const roots = [source?.folder, source?.original, root].flatMap((folder) => folder ?? []);
    if (source?.original) {
      beside.push(joinPath(source.original, folderOf(relativeTo(source.folder, from))));
    }
    const folders = [
      ...(path.startsWith('/') ? [] : beside),
      ...(/^\.\.?\//.test(path) ? [] : [...roots, ...statics]),
    ];
    return firstFile(
      tree,
      folders.map((folder) => joinPath(folder, path)),
    );
  }

  async function resolveRoute(target: Target, from: string): Promise<Resolution> {
    const { byPath, byRoute, declared } = await index(undefined);
    const doc = byPath.get(from);
    if (!doc && !target.path.startsWith('/')) return found();
    const slashes = config.trailingSlash === true ? [doc?.isIndex, true] : [doc?.isIndex];
    const urls = slashes.map((slash) => followUrl(target.path, doc?.route ?? '', slash ?? false));
    const routes = urls.flatMap((url) => [asRoute(url), asRoute(relativeTo(base, url))]);
    for (const route of routes) {
      const path = byRoute.get(`${doc?.source.locale ?? ''}:${route}`) ?? byRoute.get(`:${route}`);
      if (path) return found(path);
      const copies = statics.flatMap((folder) =>
        [route, `${route}.html`, `${route}/index.html`].map((name) => joinPath(folder, name)),
      );
      const isListing = /(^|\/)(category|tags)(\/|$)|^(search)?$/.test(route);
      const isBlog = blogs.some(
        (blog) => tree.isFolder(blog.folder) && isWithin(route, blog.route),
      );
      const isDeclared = declared.some((slug) => `/${route}`.endsWith(`/${slug}`));
      if (isListing || isBlog || isDeclared || copies.some(tree.has)) return found();
      if (redirects.matches(route)) return found();
    }

    const route = routes.at(-1) ?? '';
    const owners = sources.filter((each) => isWithin(route, each.route) && !each.locale);
    const [owner] = owners.toSorted((a, b) => b.route.length - a.route.length);
    const expected = owner && joinPath(owner.folder, `${relativeTo(owner.route, route)}.md`);
    if (isComputed) return undecided('the site computes its routes');
    const isUnwritten = expected === undefined || !tree.isFolder(folderOf(expected));
    if ((makesPages && isUnwritten) || (hasOwnPlugins && !owner)) {
      return undecided('a plugin may make this page');
    }
    return missing(expected);
  }

  async function resolve(target: Target, from: string): Promise<Resolution> {
    const { path } = target;
    if (path.startsWith('@site/')) return firstFile(tree, [joinPath(root, path.slice(6))]);
    if (isMarkdown(path)) return resolveFile(target, from);
    if (target.kind === 'link' && !isAssetUrl(path)) return resolveRoute(target, from);
    const served = statics.map((folder) => joinPath(folder, relativeTo(base, joinPath(path))));
    const file = firstFile(tree, path.startsWith('/') ? served : [joinPath(folderOf(from), path)]);
    if (file.status === 'found' || target.kind === 'image') return file;
    const route = await resolveRoute(target, from);
    return route.status === 'found' && route.path ? route : file;
  }

  async function navigation(): Promise<Navigation> {
    const parts: Navigation[] = [];
    for (const source of sources.filter(({ sidebars }) => sidebars)) {
      parts.push(await readSidebars(reader, source, await docsOf(source)));
    }
    const entries = parts.flatMap((part) => part.entries);
    for (const entry of makesPages ? entries : []) {
      const expected = entry.target.status === 'missing' ? entry.target.expected : undefined;
      if (expected && !tree.isFolder(folderOf(expected))) entry.target = found();
    }
    return { entries, listable: parts.flatMap((part) => part.listable) };
  }

  const keepsCase = fieldsOf(fieldsOf(config.markdown).anchors).maintainCase === true;
  return {
    framework: 'Docusaurus',
    root,
    folders: [...sources, ...blogs].map(({ folder }) => folder).concat(pagesFolder),
    routing: [sources, blogs, statics, base, config.trailingSlash, keepsCase, redirects.sources],
    admonitions: /alerts|github-admonitions/.test(manifest) ? undefined : ['colons', 'component'],
    // Version 2 reads MDX 1, which lets most stray `<` and `{` through.
    strictMdx: !/"@docusaurus\/core":\s*"[\^~]?[012]\./.test(manifest),
    positionField: 'sidebar_position',
    build: 'npx --no-install docusaurus build',
    dialectOf: (path) =>
      format === 'detect' || format === 'md' ? dialectByExtension(path) : 'mdx',
    headingIds: slugged(({ custom, text }, slugger) =>
      custom && custom.syntax !== 'brackets' ? custom.id : slugger.slug(text, keepsCase),
    ),
    resolve,
    routeOf: async (path) => (await index(undefined)).byPath.get(path)?.route,
    includesOf: (page) => importsOf(page, { '@site/': root }),
    navigation,
  };
}

/** The addresses that sidebars and category files give to generated index pages. */
async function declaredSlugs(tree: Tree, sources: DocsFolder[]): Promise<string[]> {
  const files = [
    ...sources.flatMap(({ sidebars }) => sidebars ?? []),
    ...tree.paths.filter((path) => /\/_category_\.\w+$/.test(path)),
  ];
  return (await Promise.all(files.map(tree.text)))
    .flatMap((text) => [...(text ?? '').matchAll(/\bslug["']?: *["']?([^\s"',]+)/g)])
    .map((match) => joinPath(match[1] ?? ''))
    .filter(Boolean);
}
