import { extensionOf, folderOf, joinPath } from '../../text/paths.js';
import { isImport } from './names.js';

/** The module that a line imports, as a path: `a.b` and `a::b` are `a/b`. */
export function specifierOf(line: string, path: string): string | undefined {
  const quoted = /(?:\bfrom|\brequire\w*\(?|^import|^#include) *['"<](.+?)['">]/.exec(line)?.[1];
  if (quoted || !isImport(line, path)) return quoted;
  const [, dots = '', dotted] =
    /^(?:from|import|(?:pub )?use) (?:crate::)?(\.*)([\w.:]+)/.exec(line) ?? [];
  if (!dotted) return /"(.+)"/.exec(line)?.[1];
  const start = dots && `./${'../'.repeat(dots.length - 1)}`;
  return start + dotted.replace(/\.|::/g, '/');
}

/** The path by which a file is imported. */
export function moduleOf(file: string): string {
  const stem = file.slice(0, file.length - extensionOf(file).length);
  return stem.replace(/\/(index|__init__|mod)$/, '');
}

/** Whether `specifier`, written in the file `path`, names `file`. */
export function leadsTo(specifier: string, path: string, file: string): boolean {
  const module = moduleOf(file);
  const spellings = [specifier, moduleOf(specifier)].map((each) => each.replace(/^[@~]\//, ''));
  return spellings.some((named) => {
    if (named.startsWith('.')) return joinPath(folderOf(path), named) === module;
    // A single word is more often a package than a file of that name in some folder.
    return named.includes('/') ? `/${module}`.endsWith(`/${named}`) : module === named;
  });
}
