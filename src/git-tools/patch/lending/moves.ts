import { existsSync, realpathSync } from 'node:fs';
import { delimiter, dirname, isAbsolute, join, relative, sep } from 'node:path';
import type { Environment } from '../../../system/environment.js';

/** These may lie in a checkout, as of dotfiles, without being part of the project. */
const personal = /^(HOME|TMPDIR|XDG_\w+|SOUNDING_\w+)$/;
const searchList = /PATH$|^(PERL5|RUBY)LIB$/;
const outputFolder = /(TARGET|BUILD|OUT|OUTPUT|CACHE)_?(DIR|PATH|ROOT)?$/i;

export function realPath(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    return undefined;
  }
}

export function isInside(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** Which folder of a scratch copy stands in for which of the user's. */
export class Moves {
  readonly #standIns = new Map<string, string>();

  add(original: string, standIn: string): void {
    this.#standIns.set(realPath(original) ?? original, standIn);
  }

  /** The deepest come first, as they decide. */
  list(): [original: string, standIn: string][] {
    return [...this.#standIns].sort(([a], [b]) => b.length - a.length);
  }

  /** The stand-in for a path, which need not exist and may be spelled through links. */
  standInFor(path: string): string | undefined {
    if (!isAbsolute(path)) return undefined;
    const moves = this.list();
    // The temporary folder may itself lie in the checkout.
    if (moves.some(([, standIn]) => isInside(path, standIn))) return undefined;
    for (let prefix = path; prefix !== dirname(prefix); prefix = dirname(prefix)) {
      const real = realPath(prefix);
      const move = real && moves.find(([original]) => isInside(real, original));
      if (move) return join(move[1], relative(move[0], real), relative(prefix, path));
    }
    return undefined;
  }

  /** Replaces the absolute paths in a script. */
  rewrite(text: string): string {
    // Only a known folder can be told from the words around it when its name has a space.
    const known = this.list().map(([original]) => original.replace(/[^\w/]/g, '\\$&'));
    const path = new RegExp(
      `(?<=^|[\\s'"=:!]|file://)(?:${known.join('|')}|/(?!/))[^\\s'":;]*`,
      'g',
    );
    return text.replace(path, (found) => this.standInFor(found) ?? found);
  }

  /** Points the variables that name the user's checkout or its dependencies at their stand-ins. */
  redirect(env: Environment): Environment {
    const entries = Object.entries(env).map(([name, value]) => {
      if (!value || personal.test(name)) return [name, value] as const;
      const paths = value.split(delimiter).flatMap((path) => this.#redirectPath(name, path));
      return [name, paths.join(delimiter)] as const;
    });
    return Object.fromEntries(entries);
  }

  #redirectPath(variable: string, path: string): string[] {
    const standIn = this.standInFor(path);
    if (!standIn) return [path];
    if (existsSync(standIn) || !existsSync(path) || outputFolder.test(variable)) return [standIn];
    // Only the checkout has it: an ignored toolchain, say, or a certificate.
    return searchList.test(variable) ? [standIn, path] : [path];
  }
}
