import { randomUUID } from 'node:crypto';
import { availableParallelism } from 'node:os';
import type { Readable } from 'node:stream';
import type { Environment } from '../system/environment.js';
import { shellQuote } from '../text/shell.js';
import { outputOf, runGit, startGit, type GitCall, type GitOutcome } from './process.js';

/** What `Git` and a launcher both offer. */
export interface GitText {
  text(args: readonly string[], call?: GitCall): Promise<string>;
}

const mostShells = 8;

/** A shell that stays open and runs one line at a time. */
class Shell {
  readonly #child;
  readonly #marker = randomUUID();

  constructor(cwd: string) {
    // As an alias it gets the environment of every other git call, and git's own shell on Windows.
    this.#child = startGit(['-c', 'alias.sounding-shell=!sh', 'sounding-shell'], { cwd });
    this.#child.on('error', () => undefined);
  }

  async run(line: string): Promise<GitOutcome> {
    const { stdin, stdout, stderr } = this.#child;
    const streams = Promise.all([this.#read(stdout), this.#read(stderr)]);
    const mark = `printf '%03d%s' $code ${this.#marker}`;
    stdin.write(`(${line}) </dev/null; code=$?; ${mark}; ${mark} >&2\n`);
    const [output, errors] = await streams;
    const code = Number(output.subarray(-3).toString());
    return { code, stdout: output.subarray(0, -3), stderr: errors.subarray(0, -3).toString() };
  }

  close(): void {
    this.#child.stdin.end();
  }

  /** Up to the marker, which is left out. */
  async #read(stream: Readable): Promise<Buffer> {
    const marker = this.#marker;
    const chunks: Buffer[] = [];
    let ending = '';
    const arriving: AsyncIterable<Buffer> = stream.iterator({ destroyOnReturn: false });
    for await (const chunk of arriving) {
      chunks.push(chunk);
      ending = (ending + chunk.subarray(-marker.length).toString('latin1')).slice(-marker.length);
      if (ending === marker) return Buffer.concat(chunks).subarray(0, -marker.length);
    }
    throw new Error('The shell that starts git ended early.');
  }
}

/**
 * Starts many short git commands cheaply. To start a process, Node copies its own page tables on
 * the main thread, which costs more than most git commands do; a small shell does not.
 * bench/git-shells.ts measures the gain.
 */
export class GitLauncher {
  readonly #shells: Shell[] = [];
  readonly #idle: Shell[] = [];
  readonly #waiting: ((shell: Shell) => void)[] = [];

  constructor(private readonly cwd: string) {}

  /** `env` is added to each call. */
  with(env: Environment = {}): GitText {
    return {
      text: async (args, call) => {
        const outcome = await this.#run(args, { ...call, env: { ...env, ...call?.env } });
        return outputOf(args, outcome).toString().replace(/\n$/, '');
      },
    };
  }

  close(): void {
    for (const shell of this.#shells.splice(0)) shell.close();
  }

  async #run(args: readonly string[], call: GitCall): Promise<GitOutcome> {
    const { cwd = this.cwd, env = {}, input = '' } = call;
    // A shell cannot hold a NUL.
    if (typeof input !== 'string' || input.includes('\0')) return runGit(args, { ...call, cwd });
    const variables = Object.entries(env).map(([name, value]) =>
      value === undefined ? `unset ${name}` : `export ${name}=${shellQuote(value)}`,
    );
    const git = `exec git ${['-C', cwd, ...args].map(shellQuote).join(' ')}`;
    const line = [...variables, input ? `printf %s ${shellQuote(input)} | ${git}` : git].join('; ');
    const shell = await this.#borrow();
    try {
      return await shell.run(line);
    } finally {
      // A turn later, so that this caller's next command is already waiting.
      setImmediate(() => this.#giveBack(shell));
    }
  }

  #borrow(): Shell | Promise<Shell> {
    const idle = this.#idle.pop();
    if (idle) return idle;
    if (this.#shells.length >= Math.min(availableParallelism() + 1, mostShells)) {
      return new Promise((resolve) => this.#waiting.push(resolve));
    }
    const shell = new Shell(this.cwd);
    this.#shells.push(shell);
    return shell;
  }

  /** Newest first: a series of commands that is under way ends before the next one begins. */
  #giveBack(shell: Shell): void {
    const next = this.#waiting.pop();
    if (next) next(shell);
    else this.#idle.push(shell);
  }
}
