import { folderOf, joinPath, nameOf } from '../../text/paths.js';
import { isMarkdown } from '../page-paths.js';
import { dialectByExtension, resolveOnGitHub } from './github.js';
import { importsOf } from './mdx-imports.js';
import { firstFile, found, undecided, type Framework } from './site.js';
import { slugged } from './slugs.js';

interface Generator {
  name: string;
  marker: RegExp;
  /** Folders of pages, from the marker's folder. */
  folders: string[];
  /** Text that the marker must hold, where its name is a common one. */
  holds?: RegExp;
}

const generators: Generator[] = [
  { name: 'Jekyll', marker: /_config\.ya?ml/, folders: [''] },
  { name: 'Hugo', marker: /hugo\.(toml|ya?ml|json)/, folders: ['content'] },
  { name: 'Hugo', marker: /config\.(toml|ya?ml)/, folders: ['content'], holds: /^base_?url/im },
  { name: 'mdBook', marker: /book\.toml/, folders: ['src'] },
  { name: 'Sphinx', marker: /conf\.py/, folders: [''], holds: /sphinx|myst/i },
  { name: 'Astro', marker: /astro\.config\.\w+/, folders: ['src'] },
  { name: 'VuePress', marker: /\.vuepress\/config\.\w+/, folders: ['..'] },
  { name: 'Nuxt', marker: /nuxt\.config\.\w+/, folders: ['content'] },
  { name: 'Gatsby', marker: /gatsby-config\.\w+/, folders: ['src', 'content', 'docs'] },
  { name: 'Eleventy', marker: /\.eleventy\.js|eleventy\.config\.\w+/, folders: [''] },
  { name: 'Docsify', marker: /_sidebar\.md/, folders: [''] },
  { name: 'GitBook', marker: /\.gitbook\.yaml/, folders: [''] },
  { name: 'Mintlify', marker: /(mint|docs)\.json/, folders: [''], holds: /"navigation"/ },
  { name: 'MkDocs, from another folder', marker: /\.pages/, folders: [''] },
];

function atPathEnd(pattern: string): RegExp {
  return new RegExp(`(^|/)(${pattern})$`);
}

/**
 * Generators whose rules Sounding does not know. Recognising them keeps GitHub's rules, under which
 * most of their links would look broken, away from their pages.
 */
export const otherGenerators: Framework = {
  marker: atPathEnd(generators.map(({ marker }) => marker.source).join('|')),

  async open(tree, marker) {
    const generator = generators.find((each) => atPathEnd(each.marker.source).test(marker));
    if (!generator || generator.holds?.test((await tree.text(marker)) ?? '') === false) {
      return undefined;
    }
    const root = folderOf(marker);
    const folders = generator.folders.map((folder) => joinPath(root, folder));
    const unknown = undecided(`the site is built by ${generator.name}`);
    const isCopied = nameOf(marker) === '.pages';
    if (isCopied && tree.has(joinPath(root, '../.pages'))) return undefined;
    return {
      framework: generator.name,
      root,
      folders,
      looseAnchors: true,
      linksByLabel: true,
      dialectOf: (path) => (isCopied ? 'python-markdown' : dialectByExtension(path)),
      headingIds: slugged(({ custom, text }, slugger) => {
        const slug = slugger.slug(text);
        return custom?.id ?? slug;
      }),
      generatesAnchors: (page) => isCopied || /\{[{%]|^\(\S+\)=$|^(```|:::)\{/m.test(page.text),
      includesOf: importsOf,
      resolve(target, from) {
        const index = joinPath(folderOf(from), target.path, 'index.md');
        if (tree.has(index) && !target.path.startsWith('/')) return found(index);
        const asFile = resolveOnGitHub(tree, target, from);
        if (asFile.status !== 'missing') return asFile;
        const fromRoot = firstFile(tree, [joinPath(folders[0] ?? '', target.path)]);
        if (fromRoot.status === 'found') return fromRoot;
        const asPage = asFile.expected?.replace(/(\.html)?$/, '.md') ?? '';
        if (tree.has(asPage)) return found(asPage);
        if (isMarkdown(target.path) && !target.path.startsWith('/')) {
          return isCopied ? unknown : asFile;
        }
        return target.path.startsWith('/') ? found() : unknown;
      },
    };
  },
};
