import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  rmdirSync,
  symlinkSync,
} from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Git } from '../git/git.js';
import { Replica, withoutRepository } from '../git/replica.js';
import type { Environment } from '../system/environment.js';
import { runProcess, type ProcessOutcome } from '../system/run-process.js';
import { createScratch, removeScratch } from '../system/scratch.js';
import { folderOf, nameOf } from '../text/paths.js';

export interface Run {
  command: string;
  env: Environment;
  timeoutMs?: number;
  signal?: AbortSignal;
}

/** Another version of the user's code, ready to run with what is installed in their work tree. */
export interface Workbench {
  path: string;
  show: (head: string | undefined, tree: string) => Promise<void>;
  run: (run: Run) => Promise<ProcessOutcome>;
}

/** The folder that each manifest's dependencies are installed in. */
const installed: Record<string, string> = {
  'package.json': 'node_modules',
  'composer.json': 'vendor',
  'mix.exs': 'deps',
};

export async function withWorkbench<Result>(
  git: Git,
  use: (bench: Workbench) => Promise<Result>,
): Promise<Result> {
  const scratch = await createScratch('sounding-bench-');
  try {
    // Some tools take the project's name from its folder.
    const replica = await Replica.create(git, join(scratch, nameOf(git.root) || 'tree'));
    const { path } = replica;
    return await use({
      path,
      async show(head, tree) {
        await replica.show(head, tree);
        if (!git.bare) await lendDependencies(git.root, replica);
      },
      run({ env, ...run }) {
        // An editable install would import the work tree's code rather than this.
        const roots = [join(path, 'src'), path, env.PYTHONPATH ?? ''].filter(Boolean);
        const python = { PYTHONPATH: roots.join(delimiter), PYTHONDONTWRITEBYTECODE: '1' };
        const whole = { ...env, ...withoutRepository, ...python, PWD: path };
        return runProcess({ ...run, cwd: path, env: whole });
      },
    });
  } finally {
    await removeScratch(scratch);
  }
}

function isTaken(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

async function lendDependencies(root: string, replica: Replica): Promise<void> {
  const entries = await replica.entries();
  for (const { path, isSubmodule } of entries) {
    const name = nameOf(path);
    if (isSubmodule) linkSubmodule(join(root, path), join(replica.path, path));
    if (!Object.hasOwn(installed, name)) continue;
    const folder = join(folderOf(path), installed[name] ?? '');
    linkPackages(join(root, folder), join(replica.path, folder));
  }
  // uv would repoint a borrowed environment at the copy, and builds its own quickly.
  if (entries.some(({ path }) => path === 'uv.lock')) return;
  for (const name of ['.venv', 'venv']) {
    const [from, to] = [join(root, name), join(replica.path, name)];
    if (existsSync(from) && !isTaken(to)) symlinkSync(from, to);
  }
}

function linkSubmodule(from: string, to: string): void {
  const isEmpty =
    lstatSync(to, { throwIfNoEntry: false })?.isDirectory() && readdirSync(to).length === 0;
  if (!isEmpty || !existsSync(join(from, '.git'))) return;
  rmdirSync(to);
  symlinkSync(from, to);
}

/**
 * One link for each package, so that an install in the copy removes links and not the user's
 * packages. A workspace's relative link is copied, and so leads to the copy's own version.
 */
function linkPackages(from: string, to: string): void {
  if (!existsSync(from) || isTaken(to)) return;
  mkdirSync(to);
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [join(from, entry.name), join(to, entry.name)];
    const link = entry.isSymbolicLink() ? readlinkSync(source) : undefined;
    if (entry.isDirectory() && entry.name.startsWith('@')) linkPackages(source, target);
    else symlinkSync(link && existsSync(join(to, link)) ? link : source, target);
  }
}
