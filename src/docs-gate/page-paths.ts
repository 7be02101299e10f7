import type { Change } from '../change/change.js';
import type { Settings } from '../config/settings.js';
import type { Snapshot } from '../git/snapshot.js';
import { globMatcher } from '../text/globs.js';

const pageExtension = /\.(md|mdx|markdown)$/i;

export function isMarkdown(path: string): boolean {
  return pageExtension.test(path);
}

export function withoutPageExtension(path: string): string {
  return path.replace(pageExtension, '');
}

/** Fixtures, vendored and generated files are Markdown too, but nobody keeps them as docs. */
export function pagesOf(snapshot: Snapshot, change: Change, settings: Settings): string[] {
  const isIgnored = globMatcher(settings.docs.ignore);
  return [...snapshot.files.keys()].filter(
    (path) =>
      isMarkdown(path) &&
      snapshot.files.get(path)?.type === 'file' &&
      change.kindOf(path) === 'docs' &&
      !isIgnored(path),
  );
}

const siteSetting =
  /(^|\/)(\.vitepress\/|(mkdocs[^/]*\.ya?ml|(docusaurus|next|source)\.config\.\w+|[^/]*sidebars?[^/]*\.([cm]?[jt]s|json)|_meta\.[^/]+|(meta|versions|vercel)\.json|_redirects|netlify\.toml)$)/;

/** Whether a file may hold a site's routes or navigation. */
export function isSiteSetting(path: string): boolean {
  return siteSetting.test(path);
}

const archive =
  /(^|\/)(versioned_docs|versions?\/v?\d[^/]*|v\d+(\.[\dx]+)*|version-[^/]+|archived?|\.changeset|changelogs?([._-]d)?|releases?|release[-_]?notes)\/|(^|\/)(change[-_]?log|changes|history|news|releases?|release[-_]?notes)([._-][^/]*)?\.\w+$/i;
const account =
  /(^|[/_.-])(migrat(e|ing)[-_](from|to|v?\d)|migration(?!s)|upgrad(e|ing)|breaking[-_]changes|deprecations?|whats[-_]?new)|(^|\/)(migrat(e|ing)[./]|(blog|_?posts|adrs?|rfcs?|decisions|proposals)\/)/i;

/** Changelogs and frozen versions, whose wording is not brought up to date. */
export function isArchive(path: string): boolean {
  return archive.test(path);
}

/** Pages that name old things on purpose. */
export function isHistory(path: string): boolean {
  return archive.test(path) || account.test(path);
}

/** Forms to fill in, instructions for tools and legal text follow no style of the project's. */
export function isBoilerplate(path: string): boolean {
  return /(^|\/)\.[^/]+\/|[-_/.]templates?[/.]|(^|\/)(templates?[/.]|(licen[cs]e|code[-_]of[-_]conduct|notice|agents|claude|todo|roadmap)[^/]*$)/i.test(
    path,
  );
}

/** A piece that other pages include, and whose links and anchors belong to them. */
export function isPartial(path: string): boolean {
  return /(^|\/)(_(?!index\.)[^/]*$|_?(partials?|parts|snippets|includes|fragments)\/)/.test(path);
}

const languages =
  'ar|bg|bn|ca|cn|cs|da|de|el|en|es|fa|fi|fr|he|hi|hu|id|it|ja|jp|ko|kr|nl|pl|pt|ro|ru|sv|th|tr|uk|vi|zh';
const locale = `(?:${languages})(?:[-_](?:[A-Za-z]{2}|[Hh]an[st]))?`;
const localeName = new RegExp(`^${locale}$`);
const localeInPath = new RegExp(`(?:^|/)(${locale})/|(?:\\.|README[-_])(${locale})\\.\\w+$`);

export function isLocale(name: string): boolean {
  return localeName.test(name);
}

/** The language that a path names, as in `ko/guide.md` or `guide.ko.md`; `''` when it names none. */
export function languageOf(path: string): string {
  const match = localeInPath.exec(path);
  return match?.[1] ?? match?.[2] ?? '';
}
