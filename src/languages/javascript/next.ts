import type { Reader } from '../../readers/reader.js';
import { joinUrl, type Route } from '../../readers/route.js';
import { joinPath } from '../../text/paths.js';
import { packageFolder } from '../outline/reader.js';
import { follow } from '../program/follow.js';
import { statusesIn } from '../program/handlers.js';
import { accessGuardsAmong } from '../program/routers.js';
import type { Side } from '../program/side.js';
import { definitionIn, type Term } from '../program/term.js';

const appFile = /^(?:.*?\/)??app\/((?:.*\/)?)(route|page)\.[jt]sx?$/;
const pagesFile = /^(?:.*?\/)??pages\/(.*)\.[jt]sx?$/;
const methods = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS'];

/** Many projects have a `pages` or `app` folder that is no router. */
async function usesNext(side: Side, path: string): Promise<boolean> {
  const folder = packageFolder(side, path, 'package.json');
  if (folder === undefined) return false;
  return /"next"\s*:/.test((await side.text(joinPath(folder, 'package.json'))) ?? '');
}

/** Route groups and slots leave no trace in the URL; a `_private` folder has none. */
function urlOf(folders: string): string | undefined {
  const segments = folders.split('/').filter((it) => !/^(\(.*\)|@.*)?$/.test(it));
  return segments.some((it) => /^(_|\(\.)/.test(it)) ? undefined : joinUrl(...segments);
}

async function routeOf(side: Side, method: string, url: string, exported: Term): Promise<Route> {
  const handler = await follow(side, exported);
  const wrapped = handler.kind === 'call' ? handler.items[0] : undefined;
  return {
    method,
    url,
    line: exported.line,
    statuses: statusesIn(wrapped ? await follow(side, wrapped) : handler),
    guards: wrapped ? accessGuardsAmong([handler]) : [],
  };
}

export const next: Reader<Route, Side> = {
  accepts: (path) => appFile.test(path) || pagesFile.test(path),
  async read({ path, side }) {
    const [, folders, role] = appFile.exec(path) ?? [];
    const url = urlOf(folders ?? pagesFile.exec(path)?.[1]?.replace(/(^|\/)index$/, '') ?? '');
    const isApi = role === undefined && /^\/api(\/|$)/.test(url ?? '');
    if (!url || (role !== 'route' && !isApi && !(await usesNext(side, path)))) return [];
    const root = (await side.program(path))?.root;
    const exports = role === 'route' ? methods : ['default'];
    const routes = exports.flatMap((name) => {
      const exported = root && definitionIn(root, name);
      const fallback = isApi ? 'ANY' : 'GET';
      return exported ? routeOf(side, role === 'route' ? name : fallback, url, exported) : [];
    });
    return Promise.all(routes);
  },
};
