import { folderOf, joinPath } from '../../text/paths.js';
import type { Page } from '../page/page.js';
import type { Include } from './site.js';

const statement = /^(?:import|export)\b(?:[^'"]{0,2000}?\bfrom)?\s*['"]([^'"\n]+)['"]/gm;
const scripts = ['.js', '.jsx', '.ts', '.tsx', '.mjs', '.json', '.mdx', '.md'];

/** The files that a page imports. `aliases` maps a prefix such as `@site/` to its folder. */
export function importsOf(page: Page, aliases: Record<string, string> = {}): Include[] {
  return page.statements.flatMap((span) =>
    [...page.textOf(span).matchAll(statement)].flatMap((match) => {
      const written = match[1] ?? '';
      const specifier = written.replace(/^.*!/, '').replace(/\?.*$/, '');
      const [alias, folder] = specifier.startsWith('.')
        ? ['', folderOf(page.path)]
        : (Object.entries(aliases).find(([prefix]) => specifier.startsWith(prefix)) ?? []);
      const start = span.start + match.index + match[0].length - 1 - written.length;
      if (alias === undefined || folder === undefined || specifier.includes('node_modules/')) {
        return /\.mdx?$/.test(specifier) ? [{ start, written, candidates: [] }] : [];
      }
      const path = joinPath(folder, specifier.slice(alias.length));
      const candidates = [
        path,
        ...scripts.flatMap((extension) => [path + extension, `${path}/index${extension}`]),
        ...['.ts', '.tsx'].map((extension) => path.replace(/\.jsx?$/, extension)),
      ];
      return [{ start, written, candidates }];
    }),
  );
}
