import { globMatcher } from '../../text/globs.js';
import { folderOf, isWithin, joinPath } from '../../text/paths.js';
import { isMarkdown } from '../page-paths.js';
import type { Page } from '../page/page.js';
import { relativeTo, type Tree } from '../tree.js';
import { isExternal } from '../urls.js';
import { asRoute, isAssetUrl, readRedirects, routeMatcher, routePattern } from './routes.js';
import { firstFile, found, missing, undecided } from './site.js';
import type { Framework, Include, Navigation, Resolution, Site, Target } from './site.js';
import { vitepressSlug } from './slugs.js';
import { computed, fieldsOf, itemsOf, StaticConfig, textOf, textsOf } from './static-config.js';

export const vitepress: Framework = {
  marker: /(^|\/)\.vitepress\/config(\/index)?\.[cm]?[jt]s$/,
  open,
};

async function open(tree: Tree, marker: string): Promise<Site> {
  const root = joinPath(marker.slice(0, marker.lastIndexOf('.vitepress/')));
  const reader = new StaticConfig(tree);
  const exported = await reader.read(marker);
  const config = fieldsOf(exported);
  const source = joinPath(root, textOf(config.srcDir) ?? '');
  const base = joinPath(textOf(config.base) ?? '');
  const excludes = textsOf(config.srcExclude);
  const isExcluded = globMatcher(excludes);
  const redirects = await readRedirects(tree, root, marker);
  const rewrite = rewriter(config.rewrites);
  const isComputed = [exported, config.srcDir, config.rewrites].includes(computed);

  function owns(path: string): boolean {
    const inner = relativeTo(source, path);
    return isWithin(path, source) && !/(^|\/)\./.test(inner) && !isExcluded(inner);
  }

  const pages = tree.paths.filter((path) => isMarkdown(path) && owns(path));
  const routes = new Map(pages.map((path) => [asRoute(rewrite(relativeTo(source, path))), path]));
  const dynamic = [...routes.keys()].filter((route) => route.includes('['));
  const isDynamic = routeMatcher(dynamic.map((route) => route.replace(/\[\w+\]/g, ':name')));

  function resolve(target: Target, from: string): Resolution {
    if (/^[@~]/.test(target.path)) return found();
    const isAbsolute = target.path.startsWith('/');
    const folder = folderOf(rewrite(relativeTo(source, from)));
    const url = joinPath(isAbsolute ? '' : folder, target.path);
    const beside = joinPath(isAbsolute ? source : folderOf(from), target.path);
    const route = asRoute(url);
    const page = routes.get(route) ?? routes.get(relativeTo(base, route));
    // `x/` asks for `x/index`, and is dead when only `x.md` exists.
    const wantsIndex = target.path.endsWith('/') && !page?.endsWith('index.md');
    if (page && target.kind === 'link' && !wantsIndex) return found(page);

    const served = joinPath(source, 'public', relativeTo(base, url));
    const files = isAbsolute ? [served, beside] : [beside, served];
    if (target.kind === 'image' || isAssetUrl(url)) return firstFile(tree, files);
    const copies = [`${served}.html`, `${served}/index.html`];
    const file = firstFile(tree, [`${beside.replace(/\.(md|html)$/, '')}.md`, ...files, ...copies]);
    if (file.status === 'found' && !wantsIndex) return file;
    if (redirects.matches(route) || isDynamic(route)) return found();
    if (isComputed) return undecided('the site computes its routes');
    return file.status === 'missing' ? file : missing();
  }

  function navigation(): Navigation {
    const locales = Object.values(fieldsOf(config.locales));
    const themes = [config, ...locales].map((each) => fieldsOf(fieldsOf(each).themeConfig));
    const { links, complete } = collectLinks(themes.flatMap(({ sidebar, nav }) => [sidebar, nav]));
    const home = joinPath(source, 'index.md');
    const entries = links.map(({ item, link, url }) =>
      reader.entry(marker, item, link, resolve({ path: url, kind: 'link' }, home)),
    );
    const hasSidebar = complete && themes.some(({ sidebar }) => sidebar);
    const listable = (hasSidebar ? pages : [])
      .filter((page) => !/(^|\/)(index|README|404)\.md$|\[/.test(page))
      .map((page) => ({ page, file: entries[0]?.path ?? marker }));
    return { entries, listable };
  }

  return {
    framework: 'VitePress',
    root,
    folders: [source],
    routing: [source, base, excludes, config.rewrites, redirects.sources],
    admonitions: ['colons', 'alert', 'component'],
    looseAnchors: fieldsOf(fieldsOf(config.markdown).anchor).slugify !== undefined,
    repeatedIdsFail: true,
    build: 'npx --no-install vitepress build',
    owns,
    dialectOf: () => 'commonmark',
    headingIds,
    generatesAnchors: (page) => page.text.includes('<script setup') && page.headings.length < 2,
    resolve,
    routeOf: (path) => asRoute(rewrite(relativeTo(source, path))),
    includesOf: (page) => includesOf(page, source),
    navigation,
  };
}

function rewriter(rewrites: unknown): (path: string) => string {
  const rules = Object.entries(fieldsOf(rewrites)).map(([from, to]) => ({
    pattern: routePattern(from),
    names: from.match(/:\w+|\(\.\*\)/g) ?? [],
    to: textOf(to),
  }));
  return (path) => {
    for (const { pattern, names, to } of rules) {
      const match = pattern?.exec(path);
      if (!match || to === undefined) continue;
      return to.replace(
        /(:\w+|\(\.\*\))[*+]?/g,
        (_, name: string) => match[names.findIndex((each) => each === name) + 1] ?? '',
      );
    }
    return path;
  };
}

function headingIds(page: Page): string[] {
  const taken = new Set<string>();
  return page.headings.map(({ custom, text, title }) => {
    const explicit = custom?.syntax === 'braces' ? custom.id : undefined;
    const shown = (custom?.syntax === 'comment' ? title : text).replace(/ ?:[a-z_]+:(?= |$)/g, '');
    const slug = explicit ?? vitepressSlug(shown);
    let id = slug;
    for (let repeat = 1; !explicit && taken.has(id); repeat++) id = `${slug}-${repeat}`;
    taken.add(id);
    return id;
  });
}

function includesOf(page: Page, source: string): Include[] {
  function include(start: number, written: string | undefined): Include[] {
    if (!written) return [];
    const folder = written.startsWith('@') ? source : folderOf(page.path);
    return [{ start, written, candidates: [joinPath(folder, written.replace(/^@/, ''))] }];
  }

  const snippets = [...page.markup.matchAll(/^ *<<< +([^\s#{[]+)/gm)];
  const part = /^<!--\s*@include:\s*([^#{]+?)\s*(#|\{|-->)/;
  return [
    ...snippets.flatMap((match) => include(match.index, match[1])),
    ...page.literals.comments.flatMap((span) =>
      include(span.start, part.exec(page.textOf(span))?.[1]),
    ),
  ];
}

function collectLinks(menus: unknown[]) {
  const links: { item: object; link: string; url: string }[] = [];
  const seen = new Map<unknown, string>();
  let complete = true;

  function visit(item: unknown, inherited: string): void {
    if (item === computed || fieldsOf(item)[computed]) complete = false;
    if (typeof item !== 'object' || item === null || seen.get(item) === inherited) return;
    seen.set(item, inherited);
    const { link, base = inherited, text, items, ...others } = fieldsOf(item);
    if (typeof base !== 'string') return visit(computed, inherited);
    if (typeof link === 'string' && !isExternal(link)) {
      const url = `/${base}${link}`.replace(/[#?].*/, '').replace(/\/+/g, '/');
      links.push({ item, link, url });
    }
    const isMenuItem = (text ?? items ?? link) !== undefined;
    const children = isMenuItem ? [items, link] : [...itemsOf(item), ...Object.values(others)];
    for (const child of children) visit(child, base);
  }

  visit(menus, '');
  return { links, complete };
}
