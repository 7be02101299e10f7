import { globMatcher } from '../../text/globs.js';
import { folderOf, isWithin, joinPath } from '../../text/paths.js';
import { isMarkdown, languageOf } from '../page-paths.js';
import type { Page } from '../page/page.js';
import { relativeTo, type Tree } from '../tree.js';
import { isExternal, splitUrl } from '../urls.js';
import { readMkDocsConfig, type MkDocsConfig } from './mkdocs-config.js';
import { asRoute, followUrl } from './routes.js';
import { firstFile, found, missing, undecided } from './site.js';
import type { Framework, Include, Navigation, Resolution, Site, Target } from './site.js';
import { mkdocsSlug } from './slugs.js';
import { fieldsOf, textOf, textsOf } from './static-config.js';

export const mkdocs: Framework = { marker: /(^|\/)mkdocs\.ya?ml$/, open };

const pageGenerators = /gen-files|api-autonav|autoapi|monorepo|multirepo|gallery|^blog$|mkdoxy/;
const navGenerators = /awesome-(pages|nav)|literate-nav/;
const snippet = /^[ \t>]*-+8<-+ +["']([^"';\n]+)["']/gm;
const directive = /\{%-?\s*include(?:-markdown)?\s+["']([^"'*\n]+)["']/g;
const plainInclude = /^ *\{!>? *([^\s!]+)[^\n]*!\}/gm;

async function open(tree: Tree, marker: string): Promise<Site> {
  const root = folderOf(marker);
  const config = await readMkDocsConfig(tree, marker);
  const { values, features } = config;
  const docs = joinPath(root, textOf(values.docs_dir) ?? 'docs');
  const theme = textOf(fieldsOf(values.theme).custom_dir);
  // A translation that inherits its settings falls back on the original's files.
  const folders = [
    docs,
    ...(config.parent ? [joinPath(folderOf(config.parent), relativeTo(root, docs))] : []),
    ...(theme ? [joinPath(root, theme)] : []),
  ];
  const directoryUrls = values.use_directory_urls !== false;
  const validation = fieldsOf(values.validation);
  const absolute = fieldsOf(validation.links).absolute_links ?? validation.absolute_links;
  const sitePath = joinPath(textOf(values.site_url)?.replace(/^\w+:\/\/[^/]*/, '') ?? '');
  const redirects = Object.keys(fieldsOf(features.get('redirects')?.redirect_maps));
  const generator = featureLike(pageGenerators);

  function featureLike(pattern: RegExp): string | undefined {
    return [...features.keys()].find((name) => pattern.test(name));
  }

  function lookUp(paths: string[], from: string): Resolution {
    // MkDocs copies only its docs folder, so a file outside it is not on the site.
    if (paths.some((path) => path.startsWith('../'))) return missing();
    const language = features.has('i18n') ? languageOf(relativeTo(docs, from)) || 'en' : '';
    const translated = (language ? paths : []).flatMap((path) => [
      path.replace(/\.\w+$/, `.${language}$&`),
      path.replace(/\.\w+$/, '.en$&'),
      joinPath('en', relativeTo(language, path)),
    ]);
    const names = [...paths, ...translated];
    const result = firstFile(
      tree,
      folders.flatMap((folder) => names.map((name) => joinPath(folder, name))),
    );
    if (result.status !== 'missing') return result;
    if (paths.some((path) => redirects.includes(path))) return found();
    const isWritten = tree.isFolder(folderOf(result.expected ?? ''));
    if (generator && !isWritten) return undecided(`the \`${generator}\` plugin makes pages`);
    return values.hooks && !isWritten ? undecided('a hook may make pages') : result;
  }

  function lookUpUrl(url: string, from: string): Resolution {
    const route = asRoute(url);
    const pages = [`${route}.md`, joinPath(route, 'index.md'), joinPath(route, 'README.md')];
    return lookUp([url, ...(isMarkdown(url) ? [] : pages), joinPath(url, 'index.html')], from);
  }

  function resolve(target: Target, from: string): Resolution {
    const page = relativeTo(docs, from);
    if (target.path.startsWith('/')) {
      const path = joinPath(target.path);
      const result = lookUpUrl(relativeTo(sitePath, path), from);
      if (result.status === 'found' || absolute === 'relative_to_docs') return result;
      return undecided('MkDocs leaves absolute links to the web server');
    }
    const asFile = lookUp([joinPath(folderOf(page), target.path)], from);
    if (asFile.status === 'found' || isMarkdown(target.path)) return asFile;
    // What MkDocs does not rewrite, the browser resolves against the page's address.
    const route = asRoute(page.replace(/README\.md$/, 'index.md'));
    const asFolder = directoryUrls || /(^|\/)(index|README)\.md$/.test(page);
    const asUrl = lookUpUrl(followUrl(target.path, route, asFolder), from);
    return asUrl.status === 'missing' ? asFile : asUrl;
  }

  function navigation(): Navigation {
    const entries = config.nav
      .filter(({ name }) => isMarkdown(name) && !isExternal(name) && !/[*|]/.test(name))
      .map((entry) => ({
        ...entry,
        path: marker,
        target: lookUp([joinPath(splitUrl(entry.name).path)], docs),
      }));
    const patterns = [values.not_in_nav, values.exclude_docs, values.draft_docs]
      .flatMap((lines) => textOf(lines)?.split('\n') ?? [])
      .filter((line) => /^\s*[^\s#!]/.test(line));
    const isLeftOut = globMatcher(patterns);
    const listable = (entries.length === 0 || featureLike(navGenerators) ? [] : tree.pages)
      .filter((page) => isWithin(page, docs) && !isLeftOut(relativeTo(docs, page)))
      .filter((page) => !features.has('i18n') || !languageOf(relativeTo(docs, page)))
      .map((page) => ({ page, file: marker }));
    return { entries, listable };
  }

  const documentsCode = featureLike(/mkdocstrings|click|typer|mkapi/) !== undefined;
  const hasAdmonitions = features.has('admonition') || features.has('pymdownx.details');
  const hasAlerts = featureLike(/callouts|alerts|admonitions/);
  return {
    framework: 'MkDocs',
    root,
    folders: [docs],
    routing: [folders, directoryUrls, absolute, sitePath, redirects, [...features]],
    admonitions: [
      ...(hasAdmonitions ? (['bangs'] as const) : []),
      ...(hasAlerts ? (['alert'] as const) : []),
    ],
    looseAnchors: features.get('toc')?.slugify !== undefined,
    linksByLabel:
      ['mkdocstrings', 'autorefs', 'macros'].some((name) => features.has(name)) ||
      features.get('pymdownx.snippets')?.auto_append !== undefined,
    build: 'mkdocs build',
    dialectOf: () => 'python-markdown',
    headingIds: (page) => headingIds(page, config),
    generatesAnchors: (page) =>
      (documentsCode && /^::: +[\w.-]+ *$/m.test(page.markup)) ||
      (features.has('macros') && /^ *\{[{%]/m.test(page.markup)),
    resolve,
    includesOf: (page) => includesOf(page, config, root, docs),
    navigation,
  };
}

function headingIds(page: Page, { features }: MkDocsConfig): string[] {
  const hasAttributes = ['attr_list', 'extra', 'pymdownx.extra'].some((name) => features.has(name));
  const toc = features.get('toc');
  const taken = new Set<string>();
  return page.headings.map(({ custom, text }) => {
    if (hasAttributes && custom?.syntax === 'braces') return custom.id;
    let shown = hasAttributes ? text.replace(/ \{[^{}]*\}$/, '') : text;
    if (features.has('pymdownx.emoji')) shown = shown.replace(/:[a-z][\w+-]*:/g, '');
    let id = toc?.slugify === undefined ? mkdocsSlug(shown, textOf(toc?.separator)) : shown;
    while (id === '' || taken.has(id)) {
      const [, stem = id, repeat = 0] = /^(.*)_(\d+)$/.exec(id) ?? [];
      id = `${stem}_${Number(repeat) + 1}`;
    }
    taken.add(id);
    return id;
  });
}

function includesOf(page: Page, { features }: MkDocsConfig, root: string, docs: string): Include[] {
  function find(pattern: RegExp, folders: string[]): Include[] {
    // These are replaced before Markdown is parsed, so they work inside code blocks too.
    return [...page.text.matchAll(pattern)].map((match) => {
      const written = match[1] ?? '';
      const path = written.replace(/:[\w:,-]*$/, '');
      const candidates = isExternal(path) ? [] : folders.map((each) => joinPath(each, path));
      return { start: match.index, written, candidates };
    });
  }

  const snippets = features.get('pymdownx.snippets');
  const bases = textsOf([snippets?.base_path].flat()).map((base) => joinPath(root, base));
  const plain = features.get('markdown_include.include') ?? features.get('mdx_include');
  const base = joinPath(root, textOf(plain?.base_path) ?? '');
  return [
    ...(snippets ? find(snippet, [...bases, root, docs, '']) : []),
    ...(features.has('include-markdown') ? find(directive, [folderOf(page.path), docs]) : []),
    ...(plain ? find(plainInclude, [base, root, docs]) : []),
  ];
}
