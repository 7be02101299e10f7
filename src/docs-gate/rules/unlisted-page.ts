import { groupBy } from '../../collections.js';
import { folderOf } from '../../text/paths.js';
import { isBoilerplate, isPartial, languageOf } from '../page-paths.js';
import type { SiteRule } from './rule.js';

export const unlistedPage: SiteRule = {
  name: 'unlisted-page',
  severity: 'warning',
  async *check(site, library) {
    const navigation = await library.navigation(site);
    if (!navigation) return;
    const listed = new Set(
      navigation.entries.map(({ target }) => (target.status === 'found' ? target.path : undefined)),
    );
    const checked = new Set(library.tree.pages);
    const pages = navigation.listable.filter(
      ({ page }) => checked.has(page) && library.siteOf(page) === site && !isPartial(page),
    );
    const byFolder = groupBy(pages, ({ page }) => folderOf(page));
    const byLanguage = groupBy(pages, ({ page }) => languageOf(page));
    const severity = navigation.appendsUnlisted ? 'info' : undefined;

    for (const { page, file } of pages) {
      if (listed.has(page) || isBoilerplate(page)) continue;
      // A folder that is mostly left out, such as a blog, is reached in some other way.
      const siblings = byFolder.get(folderOf(page)) ?? [];
      const peers = siblings.length > 2 ? siblings : (byLanguage.get(languageOf(page)) ?? []);
      const inMenu = peers.filter((peer) => listed.has(peer.page)).length;
      if (inMenu === 0 || inMenu < (peers.length - 1) / 2) continue;
      const message = `The page is not listed in \`${file}\`, so ${navigation.appendsUnlisted ? 'it comes last in the sidebar' : 'no menu leads to it'}.`;
      yield { path: page, line: 1, subject: '', severity, message };
    }
  },
};
