import { resolve } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Terminal } from './terminal.js';

/** The folder named by `--repo`, which every command takes. */
export function repoOf(command: Command, terminal: Terminal): string {
  return resolve(terminal.cwd, command.optsWithGlobals<{ repo?: string }>().repo ?? '.');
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
