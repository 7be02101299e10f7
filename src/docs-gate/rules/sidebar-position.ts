import { append } from '../../collections.js';
import { lineFinder } from '../../text/line-finder.js';
import { folderOf, nameOf } from '../../text/paths.js';
import { readFrontMatter } from '../page/front-matter.js';
import type { SiteRule } from './rule.js';

export const sidebarPosition: SiteRule = {
  name: 'sidebar-position',
  severity: 'warning',
  async check(site, library) {
    const field = site.positionField;
    if (!field) return [];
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
    return [...claims.values()]
      .filter(({ length }) => length > 1)
      .flatMap((rivals) =>
        rivals.map(({ path, line, position }, index) => ({
          path,
          line,
          subject: position,
          message: `\`${nameOf(rivals[index === 0 ? 1 : 0]?.path ?? '')}\` has \`${field}: ${position}\` too.`,
        })),
      );
  },
};
