import type { AdmonitionSyntax } from '../page/admonitions.js';
import type { Dialect } from '../page/dialects.js';
import type { Page } from '../page/page.js';
import type { Tree } from '../tree.js';

/** A link's destination inside the repository or site. */
export interface Target {
  /** Decoded, without query and fragment, and never empty. */
  path: string;
  kind: 'link' | 'image';
}

export type Resolution =
  /** Without `path` when it is served by something other than a file that can be read. */
  | { status: 'found'; path?: string }
  | { status: 'missing'; expected?: string }
  | { status: 'undecided'; reason: string };

export interface Include {
  start: number;
  written: string;
  /** The files that would satisfy it, in order. Empty when that cannot be told. */
  candidates: string[];
}

export interface NavigationEntry {
  /** Where the entry is written. */
  path: string;
  line: number;
  name: string;
  target: Resolution;
}

export interface Navigation {
  entries: NavigationEntry[];
  /** Pages that could be listed, and in which file. Empty where the list is computed. */
  listable: { page: string; file: string }[];
  /** A page that is not listed still appears, after the others. */
  appendsUnlisted?: boolean;
}

/** One docs site, as its framework would build it. */
export interface Site {
  framework: string;
  /** Where it is built from. */
  root: string;
  /** Folders whose pages it renders. */
  folders: string[];
  /** Whatever, besides the set of files, decides where links lead. Compared across a change. */
  routing?: unknown;
  /** Syntaxes that it renders; absent when that is not known. */
  admonitions?: AdmonitionSyntax[];
  /** Whether MDX syntax errors fail its build. */
  strictMdx?: boolean;
  /** Its slug function is not known, so anchors are compared by letters and digits alone. */
  looseAnchors?: boolean;
  /** Whether two headings with one id fail its build. */
  repeatedIdsFail?: boolean;
  /** `[text][label]` may name a heading or a symbol anywhere on the site. */
  linksByLabel?: boolean;
  /** The front matter field that orders a page among its siblings. */
  positionField?: string;
  /** The framework's own build command. */
  build?: string;
  owns?: (path: string) => boolean;
  dialectOf: (path: string) => Dialect;
  /** One for each heading, in order; `undefined` for a heading that gets none. */
  headingIds: (page: Page) => (string | undefined)[];
  /** Whether the build adds anchors that the page's source does not show. */
  generatesAnchors?: (page: Page) => boolean;
  resolve: (target: Target, from: string) => Resolution | Promise<Resolution>;
  routeOf?: (path: string) => string | undefined | Promise<string | undefined>;
  includesOf: (page: Page) => Include[];
  navigation?: () => Navigation | Promise<Navigation>;
}

export interface Framework {
  /** Matches the paths that mark a site. */
  marker: RegExp;
  open: (tree: Tree, marker: string) => Promise<Site | undefined>;
}

export function found(path?: string): Resolution {
  return { status: 'found', path };
}

export function missing(expected?: string): Resolution {
  return { status: 'missing', expected };
}

export function undecided(reason: string): Resolution {
  return { status: 'undecided', reason };
}

export function firstFile(tree: Tree, candidates: readonly string[]): Resolution {
  const path = candidates.find(tree.has);
  if (path !== undefined) return found(path);
  if (candidates.some((candidate) => tree.isOpaque(candidate))) return found();
  return missing(candidates[0]);
}
