import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../errors.js';
import type { Environment } from '../system/environment.js';
import { ObjectReader } from './object-reader.js';
import { outputOf, runGit, startGit, type GitCall, type GitOutcome } from './process.js';

const emptyTrees: Record<string, string> = {
  sha1: '4b825dc642cb6eb9a060e54bf8d69288fbee4904',
  sha256: '6ef19b41225c5369f1c104d45d8d85efa9b057b53b14b4b9b939dd74decc5321',
};

/** An open repository. Command lines are built only by the functions of this folder. */
export class Git {
  readonly #env: Environment;
  readonly #cleanups: (() => void | Promise<void>)[] = [];
  #reader: ObjectReader | undefined;

  private constructor(
    /** The top of the work tree, or the git folder of a bare repository. */
    readonly root: string,
    readonly gitDir: string,
    /** The git folder that all linked work trees share. */
    readonly commonDir: string,
    readonly bare: boolean,
    readonly emptyTree: string,
    env: Environment,
  ) {
    this.#env = env;
  }

  /** `env` is added to every call, which is how credentials reach git without touching disk. */
  static async open(folder: string, env: Environment = {}): Promise<Git> {
    const cwd = resolve(folder);
    if (!statSync(cwd, { throwIfNoEntry: false })?.isDirectory()) {
      throw new InputError(
        `${cwd} is not a folder. Pass --repo with the path of a git repository.`,
      );
    }
    const questions = [
      '--absolute-git-dir',
      '--git-common-dir',
      '--show-object-format',
      '--show-toplevel',
    ];
    const outcome = await runGit(['rev-parse', '--path-format=absolute', ...questions], {
      cwd,
      env,
    });
    // A bare repository answers all but the last question.
    const [gitDir, commonDir, objectFormat, top] = outcome.stdout.toString().split('\n');
    if (!gitDir || !commonDir || !objectFormat) {
      if (!outcome.stderr.includes('not a git repository'))
        throw new InputError(outcome.stderr.trim());
      throw new InputError(
        `${cwd} is not a git repository. Run Sounding inside one, or pass --repo DIR.`,
      );
    }
    return new Git(top || gitDir, gitDir, commonDir, !top, emptyTrees[objectFormat] ?? '', env);
  }

  /** The same repository with more environment. It is closed along with this one. */
  withEnvironment(env: Environment): Git {
    const { root, gitDir, commonDir, bare, emptyTree } = this;
    const derived = new Git(root, gitDir, commonDir, bare, emptyTree, { ...this.#env, ...env });
    this.onClose(() => derived.close());
    return derived;
  }

  /** Runs git and reports how it ended, whatever the exit code. */
  attempt(args: readonly string[], call: GitCall = {}): Promise<GitOutcome> {
    return runGit(args, { cwd: this.root, ...call, env: { ...this.#env, ...call.env } });
  }

  async succeeds(args: readonly string[], call?: GitCall): Promise<boolean> {
    return (await this.attempt(args, call)).code === 0;
  }

  async bytes(args: readonly string[], call?: GitCall): Promise<Buffer> {
    return outputOf(args, await this.attempt(args, call));
  }

  /** Standard output without its last line end. */
  async text(args: readonly string[], call?: GitCall): Promise<string> {
    const text = (await this.bytes(args, call)).toString();
    return text.endsWith('\n') ? text.slice(0, -1) : text;
  }

  async lines(args: readonly string[]): Promise<string[]> {
    return (await this.text(args)).split('\n').filter(Boolean);
  }

  /** The entries of a listing that was asked for with `-z`. */
  async list(args: readonly string[], call?: GitCall): Promise<string[]> {
    return (await this.text(args, call)).split('\0').filter(Boolean);
  }

  /** Where git keeps `objects` or the `index`, which the environment can move. */
  pathOf(name: string): Promise<string> {
    return this.text(['rev-parse', '--path-format=absolute', '--git-path', name]);
  }

  /** Like `text`, for questions whose answer may be "there is none". */
  async optional(args: readonly string[], call?: GitCall): Promise<string | undefined> {
    const outcome = await this.attempt(args, call);
    return outcome.code === 0 ? outcome.stdout.toString().trimEnd() : undefined;
  }

  object(id: string): Promise<Buffer | undefined> {
    this.#reader ??= new ObjectReader(
      startGit(['cat-file', '--batch'], { cwd: this.root, env: this.#env }),
    );
    return this.#reader.read(id);
  }

  onClose(cleanup: () => void | Promise<void>): void {
    this.#cleanups.push(cleanup);
  }

  async close(): Promise<void> {
    this.#reader?.close();
    this.#reader = undefined;
    for (const cleanup of this.#cleanups.splice(0).reverse()) await cleanup();
  }
}

export async function withGit<Result>(
  folder: string,
  use: (git: Git) => Promise<Result>,
  env?: Environment,
): Promise<Result> {
  const git = await Git.open(folder, env);
  try {
    return await use(git);
  } finally {
    await git.close();
  }
}
