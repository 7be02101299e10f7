import { constants, existsSync } from 'node:fs';
import { cp, lstat, mkdir, readlink, symlink } from 'node:fs/promises';
import { delimiter, dirname, join, resolve } from 'node:path';
import type { Git } from '../../git/git.js';
import { Replica, withoutRepository } from '../../git/replica.js';
import type { Environment } from '../../system/environment.js';
import { runProcess, type ProcessOutcome } from '../../system/run-process.js';
import { withScratch } from '../../system/scratch.js';
import { nameOf } from '../../text/paths.js';
import { activeEnvironments, installedBeside } from './lending/installed.js';
import { isTaken, Loan } from './lending/loan.js';
import { showSubmodules } from './submodules.js';

export interface Run {
  command: string;
  env: Environment;
  timeoutMs?: number;
  signal?: AbortSignal;
}

interface Surroundings extends Pick<Run, 'env' | 'signal'> {
  /** Where the dependencies are installed, if not beside the repository that has the commits. */
  checkout?: Git;
}

/** Another version of the user's code, ready to run with a copy of what they have installed. */
export class Workbench {
  readonly path: string;
  readonly #loan: Loan;

  constructor(
    private readonly git: Git,
    private readonly replica: Replica,
    private readonly shelf: string,
    private readonly surroundings: Surroundings,
  ) {
    this.path = replica.path;
    this.#loan = new Loan(git, { tree: this.path, shelf, signal: surroundings.signal });
  }

  /** Checks out `tree`, as staged on top of the commit `head`, and returns the paths of its files. */
  async show(head: string | undefined, tree: string): Promise<string[]> {
    const { root, bare } = this.git;
    await this.replica.show(head, tree);
    const tracked = await showSubmodules(root, this.replica);
    const installed = bare ? [] : installedBeside(root, tracked);
    await this.#loan.copy(installed.map((path) => [join(root, path), join(this.path, path)]));
    for (const folder of activeEnvironments(root, this.surroundings.env)) {
      const place = this.#loan.standInFor(folder) ?? this.#loan.shelved(folder);
      await this.#loan.copy([[folder, place]]);
    }
    return tracked;
  }

  /** Adds files of the work tree where this version has none. */
  async bring(paths: readonly string[]): Promise<void> {
    for (const path of paths) {
      // At this commit a file may stand where its folder does now.
      await this.#bringOne(join(this.git.root, path), join(this.path, path)).catch(() => undefined);
    }
  }

  async run(
    command: string,
    { folder = '', timeoutMs }: { folder?: string; timeoutMs?: number } = {},
  ): Promise<ProcessOutcome> {
    const cwd = join(this.path, folder);
    const lent = this.#loan.redirection()(this.surroundings.env);
    // An ordinary install of the project would be imported rather than this version of it.
    const roots = [join(this.path, 'src'), this.path].filter((path) => existsSync(path));
    const [hook, ...given] = lent.PYTHONPATH?.split(delimiter) ?? [];
    const PYTHONPATH = [hook, ...roots, ...given].join(delimiter);
    const python = { PYTHONPATH, PYTHONDONTWRITEBYTECODE: '1' };
    const env = { ...lent, ...withoutRepository, ...python, PWD: cwd };
    const { signal } = this.surroundings;
    const outcome = await runProcess({ command, cwd, env, timeoutMs, signal });
    // What was lent from elsewhere is called by the name that the user knows.
    return { ...outcome, output: outcome.output.replaceAll(this.shelf, '') };
  }

  async #bringOne(from: string, to: string): Promise<void> {
    if (isTaken(to)) return;
    if (!(await lstat(from)).isSymbolicLink()) {
      return cp(from, to, { mode: constants.COPYFILE_FICLONE });
    }
    const target = resolve(dirname(from), await readlink(from));
    await mkdir(dirname(to), { recursive: true });
    await symlink(this.#loan.standInFor(target) ?? target, to);
  }
}

export function withWorkbench<Result>(
  git: Git,
  surroundings: Surroundings,
  use: (bench: Workbench) => Promise<Result>,
): Promise<Result> {
  return withScratch('sounding-bench-', async (scratch) => {
    const { checkout = git } = surroundings;
    // Some tools take the project's name from its folder.
    const replica = await Replica.create(git, join(scratch, 'tree', nameOf(checkout.root)));
    return use(new Workbench(checkout, replica, join(scratch, 'lent'), surroundings));
  });
}
