import { isCodePath } from '../change/file-kind.js';
import { folderOf } from '../text/paths.js';
import { resolveOnGitHub } from './frameworks/github.js';
import type { Library } from './library.js';
import { isMarkdown } from './page-paths.js';
import { splitUrl } from './urls.js';

const leastPages = 5;
const mostPagesRead = 300;

/**
 * Whether the pages that sit beside the code under `folder` are written for another place. Some
 * projects gather such pages into their site, and then their links to pages in other folders are dead.
 */
export async function holdsTransplants(library: Library, folder: string): Promise<boolean> {
  const { tree } = library;
  if (/(^|\/)(docs?|documentation)$|^$/i.test(folder)) return false;
  const codeFolders = new Set(tree.under(folder).filter(isCodePath).map(folderOf));
  const paths = tree.pages.filter((path) => codeFolders.has(folderOf(path)));
  let [linking, astray] = [0, 0];
  for await (const [path, page] of library.pages(paths.slice(0, mostPagesRead))) {
    const targets = (page?.links ?? [])
      .filter(({ url }) => url.startsWith('../') && isMarkdown(splitUrl(url).path))
      .map(({ url, kind }) => resolveOnGitHub(tree, { path: splitUrl(url).path, kind }, path));
    if (targets.length > 0) linking += 1;
    if (targets.some(({ status }) => status === 'missing')) astray += 1;
  }
  return astray >= leastPages && astray >= 0.8 * linking;
}
