import { groupBy } from '../../collections.js';
import { folderOf, isWithin, joinPath, nameOf } from '../../text/paths.js';
import { isMarkdown, languageOf } from '../page-paths.js';
import type { Tree } from '../tree.js';
import { nextSite } from './next-site.js';
import { firstFile, found, type Framework, type Navigation, type Site } from './site.js';
import { slugged } from './slugs.js';
import { computed, fieldsOf, StaticConfig } from './static-config.js';

export const nextra: Framework = { marker: /(^|\/)next\.config\.[cm]?[jt]s$/, open };

const metaFile = /(^|\/)_meta(\.[a-z]{2}(-\w+)?)?\.(json|[jt]sx?)$/;
const pageEndings = ['.mdx', '.md', '.tsx', '.jsx', '.ts', '.js'];

async function open(tree: Tree, marker: string): Promise<Site | undefined> {
  const config = (await tree.text(marker)) ?? '';
  if (!/['"]nextra['"]/.test(config)) return undefined;
  const root = folderOf(marker);
  const route = joinPath(/contentDirBasePath:\s*['"]([^'"]*)/.exec(config)?.[1] ?? '');
  const [contents = [], pages = [], apps = []] = ['content', 'pages', 'app'].map((name) =>
    [joinPath(root, name), joinPath(root, 'src', name)].filter((each) => tree.isFolder(each)),
  );
  const folders = [...contents, ...pages, ...apps];
  const served = contents.map((folder) => ({ folder, route }));
  return {
    ...(await nextSite(tree, marker, served)),
    framework: 'Nextra',
    folders,
    admonitions: ['component', 'alert'],
    headingIds: slugged(({ level, custom, text }, slugger) =>
      level > 1 ? slugger.slug(custom?.syntax === 'brackets' ? custom.id : text) : undefined,
    ),
    navigation: () => readMetaFiles(tree, folders),
  };
}

async function readMetaFiles(tree: Tree, folders: string[]): Promise<Navigation> {
  const navigation: Navigation = { entries: [], listable: [], appendsUnlisted: true };
  const reader = new StaticConfig(tree);
  const paths = tree.paths.filter((path) => folders.some((folder) => isWithin(path, folder)));
  const siblings = groupBy(paths.filter(isMarkdown), folderOf);
  for (const file of paths.filter((path) => metaFile.test(path))) {
    const meta = fieldsOf(await reader.read(file));
    const folder = folderOf(file);
    const language = languageOf(nameOf(file));
    const endings = pageEndings.flatMap((end) => (language ? [`.${language}${end}`, end] : [end]));
    for (const [name, value] of Object.entries(meta)) {
      const { type, href } = fieldsOf(value);
      const isVirtual = value === computed || href || type === 'separator' || type === 'menu';
      if (isVirtual || name === '*' || name.startsWith('--')) continue;
      const stem = joinPath(folder, name);
      // The top-level file also orders what the other page folders serve.
      const stems = folders.includes(folder) ? folders.map((each) => joinPath(each, name)) : [];
      const files = [stem, ...stems].flatMap((each) => endings.map((ending) => each + ending));
      const isFolder = [stem, ...stems].some((each) => tree.isFolder(each));
      const isGrouped = /(^|\/)app(\/|$)/.test(folder) && appHolds(paths, folder, name);
      const page = firstFile(tree, files);
      const target = page.status === 'missing' && (isFolder || isGrouped) ? found() : page;
      navigation.entries.push(reader.entry(file, meta, name, target));
    }
    const pages = meta[computed] ? [] : (siblings.get(folder) ?? []);
    for (const page of pages.filter((each) => languageOf(nameOf(each)) === language)) {
      if (!/^(page|_.*|404|500)\./.test(nameOf(page))) navigation.listable.push({ page, file });
    }
  }
  return navigation;
}

/** In `app`, a folder's own page is its index, and a page may sit inside a route group. */
function appHolds(paths: string[], folder: string, name: string): boolean {
  const prefix = name === 'index' ? `${folder}/page.` : `${folder}/${name}/`;
  const bare = prefix.replace(/\/\([^/]*\)/g, '');
  return paths.some((path) => path.replace(/\/\([^/]*\)/g, '').startsWith(bare));
}
