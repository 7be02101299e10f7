import type { Tree } from '../tree.js';
import { docusaurus } from './docusaurus.js';
import { fumadocs } from './fumadocs.js';
import { mkdocs } from './mkdocs.js';
import { nextra } from './nextra.js';
import { otherGenerators } from './other-generators.js';
import type { Framework, Site } from './site.js';
import { vitepress } from './vitepress.js';

/** Where two sites claim one folder, the earlier framework has it. */
const frameworks: Framework[] = [docusaurus, vitepress, mkdocs, nextra, fumadocs, otherGenerators];

export async function findSites(tree: Tree): Promise<Site[]> {
  const sites: Site[] = [];
  for (const framework of frameworks) {
    for (const marker of tree.paths.filter((path) => framework.marker.test(path))) {
      if (/(^|\/)node_modules\//.test(marker)) continue;
      const isCovered =
        framework === otherGenerators &&
        sites.some(({ folders }) => folders.some((folder) => marker.startsWith(`${folder}/`)));
      const site = isCovered ? undefined : await framework.open(tree, marker);
      if (site) sites.push(site);
    }
  }
  return sites;
}
