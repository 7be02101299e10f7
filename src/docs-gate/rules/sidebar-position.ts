import { append } from '../../collections.js';
import { lineFinder } from '../../text/line-finder.js';
import { folderOf, nameOf } from '../../text/paths.js';
import { readFrontMatter } from '../page/front-matter.js';
import type { SiteRule } from './rule.js';

export const sidebarPosition: SiteRule = {
  name: 'sidebar-position',
  severity: 'warning',
  async *check(site, library) {
    const field = site.positionField;
    if (!field) return;
    const { tree } = library;
    // A page that the sidebar names is placed by it, and an index page places its whole folder.
    const placed = new Set((await library.navigation(site))?.listable.map(({ page }) => page));
    const paths = tree.pages.filter(
      (path) =>
        library.siteOf(path) === site &&
        !placed.has(path) &&
        !/^(index|readme)\./i.test(nameOf(path)),
    );

    const claims = new Map<string, { path: string; line: number; position: string }[]>();
    for await (const [path, text = ''] of tree.snapshot.texts(paths)) {
      const at = text.indexOf(`\n${field}:`);
      const position = at >= 0 && readFrontMatter(text).fields.get(field);
      if (!position) continue;
      const line = lineFinder(text)(at + 1);
      append(claims, `${folderOf(path)}\0${Number(position)}`, { path, line, position });
    }
    for (const rivals of claims.values()) {
      for (const { path, line, position } of rivals) {
        const rival = rivals.find((each) => each.path !== path);
        if (!rival) continue;
        const message = `\`${nameOf(rival.path)}\` has \`${field}: ${position}\` too.`;
        yield { path, line, subject: position, message };
      }
    }
  },
};
