import { realpathSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Terminal } from './terminal.js';

/** The folder named by `--repo`, which every command takes. */
export function repoOf(command: Command, terminal: Terminal): string {
  return resolve(terminal.cwd, command.optsWithGlobals<{ repo?: string }>().repo ?? '.');
}

/** One run of a command. */
export interface Call<Flags> {
  terminal: Terminal;
  repo: string;
  flags: Flags;
  args: string[];
}

export function actionOf<Flags>(terminal: Terminal, run: (call: Call<Flags>) => Promise<void>) {
  return function (this: Command): Promise<void> {
    const flags = this.opts() as Flags;
    return run({ terminal, repo: repoOf(this, terminal), flags, args: this.args });
  };
}

/** A path as typed, as one from the repository's `root`. As with `git -C`, it starts at `repo`. */
export function fromRoot(root: string, repo: string, typed: string): string {
  return relative(root, resolve(realpathSync(repo), typed)).replaceAll(sep, '/');
}

/** The first format is the default. */
export function formatOption(...formats: [string, ...string[]]): Option {
  return new Option('--format <format>', 'output format').choices(formats).default(formats[0]);
}

export function wholeNumber(least = 0): (value: string) => number {
  return (value) => {
    if (/^\d+$/.test(value) && Number(value) >= least) return Number(value);
    throw new InvalidArgumentError(`Give a whole number of ${least} or more.`);
  };
}
