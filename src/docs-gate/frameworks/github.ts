import { folderOf, joinPath } from '../../text/paths.js';
import type { Dialect } from '../page/dialects.js';
import type { Tree } from '../tree.js';
import { importsOf } from './mdx-imports.js';
import { firstFile, found, undecided, type Resolution, type Site, type Target } from './site.js';
import { slugged } from './slugs.js';

/** `../../issues` climbs out of the file tree and into the repository's other tabs. */
const repositoryTab =
  /^(\.\.\/)+((issues|pulls?|wiki|releases|actions|discussions|tags|commits?|compare|blob|tree|raw|security|graphs|labels|milestones?|projects|fork|archive|stargazers|network|contributors|settings)(\/|$)|\.\.$)/;
const postedElsewhere = /(^|\/)(ISSUE|PULL_REQUEST)_TEMPLATE/i;

export function dialectByExtension(path: string): Dialect {
  return /\.mdx$/i.test(path) ? 'mdx' : 'commonmark';
}

export function resolveOnGitHub(tree: Tree, target: Target, from: string): Resolution {
  const path = joinPath(target.path.startsWith('/') ? '' : folderOf(from), target.path);
  if (repositoryTab.test(path)) return found();
  if (!tree.isFolder(path)) return firstFile(tree, [path]);
  return found(['README.md', 'readme.md'].map((name) => joinPath(path, name)).find(tree.has));
}

/** Markdown as github.com shows it: every page that no site claims. */
export function githubSite(tree: Tree): Site {
  return {
    framework: 'GitHub Markdown',
    root: '',
    folders: [''],
    admonitions: ['alert'],
    strictMdx: true,
    dialectOf: dialectByExtension,
    headingIds: slugged(({ text }, slugger) => slugger.slug(text)),
    includesOf: importsOf,
    resolve(target, from) {
      const resolution = resolveOnGitHub(tree, target, from);
      if (resolution.status !== 'missing') return resolution;
      if (postedElsewhere.test(from)) return undecided('a template is shown at another address');
      const isRoute = target.path.startsWith('/') || !/\.\w+$/.test(target.path);
      if (from.endsWith('.mdx') && isRoute) return undecided('no site is known for this page');
      return resolution;
    },
  };
}
