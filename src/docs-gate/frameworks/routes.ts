import { folderOf, joinPath } from '../../text/paths.js';
import { withoutPageExtension } from '../page-paths.js';
import { relativeTo, type Tree } from '../tree.js';

/** Routes are kept like repository paths: no slash at either end, and `''` for the home page. */
export function asRoute(path: string): string {
  return joinPath(withoutPageExtension(path).replace(/\.html$/, '')).replace(/(^|\/)index$/, '');
}

/** Where a browser goes from the page at `from`. */
export function followUrl(url: string, from: string, trailingSlash: boolean): string {
  if (url.startsWith('/')) return joinPath(url);
  return joinPath(trailingSlash ? from : folderOf(from), url).replace(/^(\.\.(\/|$))+/, '');
}

/** A dot followed by digits, as in `/v1.2`, is part of a route. */
export function isAssetUrl(path: string): boolean {
  return /\.(?!(md|mdx|html)$)[a-z][a-z\d]{0,7}$/i.test(path);
}

const parameter = /:\w+(?:\([^()]*\))?[*+?]?|\(\.\*\)|\*+/g;

/** Compiles a host's pattern, such as `/old/:page` or `/old/*`. Each parameter is a group. */
export function routePattern(pattern: string): RegExp | undefined {
  const route = joinPath(pattern);
  const parameters = route.match(parameter) ?? [];
  if (parameters.length > 3) return undefined;
  const source = route.split(parameter).map((literal, index) => {
    const escaped = literal.replace(/[^\w/]/g, '\\$&');
    const next = parameters[index];
    if (next === undefined) return escaped;
    return /[*+]/.test(next) ? `${escaped.replace(/\/$/, '(?:/|$)')}(.*)` : `${escaped}([^/]+)`;
  });
  return new RegExp(`^${source.join('')}$`);
}

export function routeMatcher(patterns: readonly string[]): (route: string) => boolean {
  const compiled = patterns.map(routePattern);
  return (route) => compiled.some((pattern) => pattern?.test(route));
}

const redirectFiles = /^((static|public)\/)?_redirects$|^(vercel\.json|netlify\.toml)$/;
const redirectSource = /(?:^[ \t]*|\b(?:source|from)["']?\s*[:=]\s*\[?\s*["'])(\/[^\s"']*)/gm;

/** Whether the host or the framework sends a route elsewhere. `config` is the site's own file. */
export async function readRedirects(tree: Tree, root: string, config: string) {
  const files = tree.under(root).filter((path) => redirectFiles.test(relativeTo(root, path)));
  const texts = await Promise.all([config, ...files].map(tree.text));
  const sources = texts
    .flatMap((text) => [...(text ?? '').matchAll(redirectSource)])
    .map((match) => match[1] ?? '')
    // A catch-all serves a 404 page or sets headers; it does not make a link right.
    .filter((source) => /^[\w/.:*+?()|-]+$/.test(source) && /^\/(:\w+\/)?\w/.test(source));
  return { sources, matches: routeMatcher(sources) };
}
