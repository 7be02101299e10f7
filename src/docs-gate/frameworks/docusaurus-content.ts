import { globMatcher } from '../../text/globs.js';
import { folderOf, joinPath, nameOf } from '../../text/paths.js';
import { isMarkdown, withoutPageExtension } from '../page-paths.js';
import { readFrontMatter } from '../page/front-matter.js';
import { relativeTo, type Tree } from '../tree.js';
import {
  fieldsOf,
  itemsOf,
  textOf,
  textsOf,
  type Fields,
  type StaticConfig,
} from './static-config.js';

/** One version of one docs plugin's pages, in one language. */
export interface DocsFolder {
  folder: string;
  route: string;
  /** For a translation: its locale, and the folder that fills its gaps. */
  locale?: string;
  original?: string;
  sidebars?: string;
  include: string[];
  exclude: string[];
}

export interface Doc {
  path: string;
  id: string;
  route: string;
  /** Its address ends in a slash. */
  isIndex: boolean;
  hidden: boolean;
  source: DocsFolder;
}

/** The options of every instance of `content-docs`, `content-blog` or `content-pages`. */
export function pluginOptions(config: Partial<Fields>, plugin: string): Partial<Fields>[] {
  const presets = itemsOf(config.presets).map((preset) => fieldsOf(itemsOf(preset)[1]));
  const own = itemsOf(config.plugins)
    .map((entry) => (typeof entry === 'string' ? [entry] : itemsOf(entry)))
    .filter(([name]) => textOf(name)?.endsWith(`content-${plugin}`))
    .map(([, options]) => fieldsOf(options));
  const preset = presets.find((options) => plugin in options)?.[plugin];
  const replaced = preset === undefined && own.some(({ id }) => id === undefined);
  return preset === false || replaced ? own : [fieldsOf(preset), ...own];
}

export async function readDocsFolders(
  tree: Tree,
  reader: StaticConfig,
  root: string,
  options: Partial<Fields>,
): Promise<DocsFolder[]> {
  const id = textOf(options.id)?.replace(/^default$/, '');
  const prefix = joinPath(root, id ? `${id}_versions.json` : 'versions.json').slice(0, -13);
  const listed =
    tree.has(`${prefix}versions.json`) && (await reader.read(`${prefix}versions.json`));
  const versions = textsOf(listed);
  const latest = textOf(options.lastVersion) ?? versions[0] ?? 'current';
  const translations = joinPath(root, 'i18n');
  const locales = new Set(
    tree.under(translations).map((path) => relativeTo(translations, path).split('/')[0] ?? ''),
  );

  return ['current', ...versions].flatMap((version) => {
    const isCurrent = version === 'current';
    const name = isCurrent ? 'current' : `version-${version}`;
    const usualPath = isCurrent ? 'next' : version;
    const versionPath =
      textOf(fieldsOf(fieldsOf(options.versions)[version]).path) ??
      (version === latest ? '' : usualPath);
    const sidebarPath = textOf(options.sidebarPath);
    const original: DocsFolder = {
      folder: isCurrent
        ? joinPath(root, textOf(options.path) ?? 'docs')
        : `${prefix}versioned_docs/${name}`,
      route: joinPath(textOf(options.routeBasePath) ?? 'docs', versionPath),
      sidebars: isCurrent
        ? sidebarPath && joinPath(root, sidebarPath)
        : `${prefix}versioned_sidebars/${name}-sidebars.json`,
      include: textsOf(options.include),
      exclude: textsOf(options.exclude),
    };
    const plugin = `docusaurus-plugin-content-docs${id ? `-${id}` : ''}`;
    const translated = [...locales].map((locale) => ({
      ...original,
      folder: joinPath(translations, locale, plugin, name),
      original: original.folder,
      sidebars: undefined,
      locale,
    }));
    return [original, ...translated.filter(({ folder }) => tree.isFolder(folder))];
  });
}

/** Ids and routes depend on front matter, so this reads every page of the folder. */
export async function readDocs(tree: Tree, source: DocsFolder): Promise<Doc[]> {
  const isIncluded = source.include.length > 0 ? globMatcher(source.include) : () => true;
  const isExcluded = globMatcher(source.exclude);
  const paths = tree.under(source.folder).filter((path) => {
    const inner = relativeTo(source.folder, path);
    return isMarkdown(path) && !/(^|\/)[_.]/.test(inner) && isIncluded(inner) && !isExcluded(inner);
  });
  const docs: Doc[] = [];
  for await (const [path, text] of tree.snapshot.texts(paths)) {
    const { fields } = readFrontMatter(text ?? '');
    const inner = withoutPageExtension(relativeTo(source.folder, path));
    const bare = inner.split('/').map(withoutNumber).join('/');
    const [folder, slug] = [folderOf(bare), fields.get('slug')];
    const id = joinPath(folder, fields.get('id') ?? nameOf(bare));
    const isIndex = ['index', 'readme', nameOf(folderOf(inner)).toLowerCase()].includes(
      nameOf(inner).toLowerCase(),
    );
    const usual = isIndex ? folder : id;
    docs.push({
      path,
      id,
      route: joinPath(
        source.route,
        slug ? joinPath(slug.startsWith('/') ? '' : folder, slug) : usual,
      ),
      isIndex: slug ? slug.endsWith('/') : isIndex,
      hidden: fields.get('draft') === 'true' || fields.get('unlisted') === 'true',
      source,
    });
  }
  return docs;
}

/** `01-intro` is `intro`; dates and versions such as `2021-01-x` and `7.0-x` keep their digits. */
function withoutNumber(name: string): string {
  return /^\d+[-_.]\d/.test(name) ? name : name.replace(/^\d+\s*[-_.]+\s*(?=[^-_.\s])/, '');
}
