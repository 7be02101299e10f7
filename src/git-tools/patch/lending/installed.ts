import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { unique } from '../../../collections.js';
import type { Environment } from '../../../system/environment.js';
import { findProgram, searchPath } from '../../../system/find-program.js';
import { ancestorsOf, folderOf, joinPath, nameOf } from '../../../text/paths.js';
import { isInside, realPath } from './moves.js';

/** Names that mean installed dependencies only beside this manifest. */
const besideManifest = new Map([
  ['composer.json', ['vendor']],
  ['mix.exs', ['deps']],
  ['Gemfile', ['vendor/bundle', '.bundle']],
]);

function isVirtualEnvironment(folder: string): boolean {
  return existsSync(join(folder, 'pyvenv.cfg'));
}

/** The folders of dependencies that stand beside the `tracked` files in `root`, relative to it. */
export function installedBeside(root: string, tracked: readonly string[]): string[] {
  const named = tracked.flatMap((path) =>
    (besideManifest.get(nameOf(path)) ?? []).map((name) => joinPath(folderOf(path), name)),
  );
  const recognised = unique(['', ...tracked.flatMap(ancestorsOf)])
    .flatMap((folder) => foldersIn(join(root, folder)).map((name) => joinPath(folder, name)))
    .filter(
      (path) =>
        /(^|\/)node_modules$|\.egg-info$/.test(path) || isVirtualEnvironment(join(root, path)),
    );
  return unique([...named, ...recognised]).filter((path) => existsSync(join(root, path)));
}

function foldersIn(folder: string): string[] {
  try {
    const entries = readdirSync(folder, { withFileTypes: true });
    return entries.filter((entry) => !entry.isFile()).map(({ name }) => name);
  } catch {
    // This version of the code has a folder that the checkout does not.
    return [];
  }
}

/** The virtual environments that a command would run in or install into, wherever they are. */
export function activeEnvironments(root: string, env: Environment): string[] {
  const programs = ['python', 'python3', 'pip'].flatMap((name) => findProgram(name, env) ?? []);
  const candidates = [
    env.VIRTUAL_ENV,
    env.UV_PROJECT_ENVIRONMENT,
    ...programs.map((program) => dirname(dirname(program))),
    ...prefixesInside(root, env),
  ];
  return unique(candidates.flatMap((path) => (path && realPath(path)) || [])).filter(
    // `python -m venv .` makes the checkout itself one.
    (path) => isVirtualEnvironment(path) && !isInside(root, path),
  );
}

/** `npx` and `npm run` put the checkout's own packages on `PATH`. */
export function packagesOnPath(root: string, env: Environment): string[] {
  return prefixesInside(root, env).filter((path) => basename(path) === 'node_modules');
}

function prefixesInside(root: string, env: Environment): string[] {
  const prefixes = searchPath(env).flatMap((folder) => realPath(dirname(folder)) ?? []);
  return unique(prefixes).filter((path) => isInside(path, root));
}
