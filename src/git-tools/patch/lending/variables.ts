import { existsSync } from 'node:fs';
import { delimiter } from 'node:path';
import type { Environment } from '../../../system/environment.js';
import type { Moves } from './moves.js';

/** These may lie in a checkout, as of dotfiles, without being part of the project. */
const personal = /^(HOME|TMPDIR|XDG_\w+|SOUNDING_\w+)$/;
const searchList = /PATH$|^(PERL5|RUBY)LIB$/;
const outputFolder = /(TARGET|BUILD|OUT|OUTPUT|CACHE)_?(DIR|PATH|ROOT)?$/i;

/** Points the variables that name the user's checkout or its dependencies at their stand-ins. */
export function redirectVariables(env: Environment, moves: Moves): Environment {
  function redirect(name: string, path: string): string[] {
    const standIn = moves.standInFor(path);
    if (!standIn) return [path];
    if (existsSync(standIn) || !existsSync(path) || outputFolder.test(name)) return [standIn];
    // Only the checkout has it: an ignored toolchain, say, or a certificate.
    return searchList.test(name) ? [standIn, path] : [path];
  }

  const entries = Object.entries(env).map(([name, value]) => {
    if (!value || personal.test(name)) return [name, value] as const;
    const paths = value.split(delimiter).flatMap((path) => redirect(name, path));
    return [name, paths.join(delimiter)] as const;
  });
  return Object.fromEntries(entries);
}
