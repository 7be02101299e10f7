import { groupBy } from '../../collections.js';
import { folderOf, isWithin, joinPath, nameOf } from '../../text/paths.js';
import { languageOf } from '../page-paths.js';
import type { Tree } from '../tree.js';
import { appRoutes, catchAllRoutes, nextSite } from './next-site.js';
import { firstFile, found, type Framework, type Navigation, type Site } from './site.js';
import { slugged } from './slugs.js';
import { fieldsOf, itemsOf, StaticConfig, textsOf } from './static-config.js';

export const fumadocs: Framework = { marker: /(^|\/)source\.config\.[cm]?[jt]s$/, open };

async function open(tree: Tree, marker: string): Promise<Site | undefined> {
  const config = (await tree.text(marker)) ?? '';
  if (!config.includes('fumadocs')) return undefined;
  const root = folderOf(marker);
  const named = [...config.matchAll(/\bdir:\s*['"]([^'"]+)/g)].map((match) => match[1] ?? '');
  const folders = (named.length > 0 ? named : ['content/docs']).map((dir) => joinPath(root, dir));
  const catchAlls = catchAllRoutes(appRoutes(tree, root));
  const contents = folders.map((folder) => {
    const only = folders.length === 1 && catchAlls.length === 1 ? catchAlls[0] : undefined;
    const namesake = catchAlls.find((route) => nameOf(route) === nameOf(folder));
    return { folder, route: namesake ?? only ?? nameOf(folder) };
  });
  const next = ['ts', 'mjs', 'js'].map((end) => joinPath(root, `next.config.${end}`));
  return {
    ...(await nextSite(tree, next.find(tree.has) ?? marker, contents)),
    framework: 'Fumadocs',
    folders,
    headingIds: slugged(({ custom, text }, slugger) => {
      const slug = slugger.slug(custom?.syntax === 'brackets' ? custom.id : text);
      return custom?.id ?? slug;
    }),
    generatesAnchors: (page) => page.tags.some(({ name }) => /^(include|APIPage)$/.test(name)),
    navigation: () => readMetaFiles(tree, folders),
  };
}

async function readMetaFiles(tree: Tree, folders: string[]): Promise<Navigation> {
  const navigation: Navigation = { entries: [], listable: [] };
  const reader = new StaticConfig(tree);
  const siblings = groupBy(tree.pages, folderOf);
  for (const file of tree.paths.filter((path) => path.endsWith('/meta.json'))) {
    if (!folders.some((folder) => isWithin(file, folder))) continue;
    const items = itemsOf(fieldsOf(await reader.read(file)).pages);
    const names = textsOf(items);
    // The rest are separators, links and `...`, which stands for every page not named.
    for (const name of names.filter((each) => !/^(---|(z?\.\.\.a?$)|(external:)?\[)/.test(each))) {
      const stem = joinPath(folderOf(file), name.replace(/^(!|\.\.\.)/, ''));
      const page = firstFile(tree, [`${stem}.mdx`, `${stem}.md`, stem]);
      const target = page.status === 'missing' && tree.isFolder(stem) ? found() : page;
      navigation.entries.push(reader.entry(file, items, name, target));
    }
    if (names.length === 0 || names.some((name) => /^z?\.\.\.a?$/.test(name))) continue;
    for (const page of siblings.get(folderOf(file)) ?? []) {
      const isOriginal = !languageOf(nameOf(page)) && !nameOf(page).startsWith('index.');
      if (isOriginal) navigation.listable.push({ page, file });
    }
  }
  return navigation;
}
