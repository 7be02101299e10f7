import { readFile, realpath, stat, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { codeOf, InputError, messageOf } from '../errors.js';
import { realLocation, replaceFile } from '../system/replace-file.js';
import type { Table } from '../text/csv.js';
import { decode, normalize } from '../text/decode.js';
import { repoOf } from './options.js';
import type { Terminal } from './terminal.js';

/** The files that a command's flags name. Paths start at `--repo`, and `-` is standard input. */
export class UserFiles {
  readonly #folder: string;
  readonly #terminal: Terminal;

  constructor(command: Command, terminal: Terminal) {
    this.#folder = repoOf(command, terminal);
    this.#terminal = terminal;
  }

  path(name: string): string {
    return resolve(this.#folder, name);
  }

  async bytes(name: string): Promise<Buffer> {
    if (name === '-') return this.#terminal.readInput();
    return readFile(this.path(name)).catch((error: unknown) => {
      if (codeOf(error) === 'ENOENT') throw new InputError(`${this.path(name)} does not exist.`);
      if (codeOf(error) === 'EISDIR') throw new InputError(`${name} is a folder. Name a file.`);
      throw error;
    });
  }

  async text(name: string): Promise<string> {
    const decoded = decode(await this.bytes(name));
    if (decoded && decoded.encoding !== 'latin1') return normalize(decoded.text);
    throw new InputError(`${name} is not UTF-8 or UTF-16 text. Save it as UTF-8.`);
  }

  /** `name` may also be the JSON itself. */
  async json(name: string): Promise<unknown> {
    const inline = /^\s*[[{].*[\]}]\s*$/s.test(name);
    return parseJson(inline ? name : await this.text(name), inline ? 'The argument' : name);
  }

  async csv(name: string): Promise<Table> {
    const { parseCsv } = await import('../text/csv.js');
    const table = parseCsv(await this.bytes(name), name);
    for (const warning of table.warnings) this.#terminal.warn(`warning: ${warning}`);
    return table;
  }

  async write(name: string, text: string): Promise<void> {
    const found = await stat(this.path(name)).catch(() => undefined);
    if (found?.isDirectory()) throw new InputError(`${name} is a folder. Name a file.`);
    // A device such as /dev/null must be written to, not replaced.
    if (found && !found.isFile()) return writeFile(this.path(name), text);
    await replaceFile(await realLocation(this.path(name)), text);
  }

  /** Refuses an output that is the input under another name: a link, or another case. */
  async requireDistinct(input: string, output: string, flag: string): Promise<void> {
    const [first, second] = await Promise.all([this.#identity(input), this.#identity(output)]);
    if (first !== second) return;
    throw new InputError(`${flag} would overwrite ${input}. Give it a path of its own.`);
  }

  async #identity(name: string): Promise<string> {
    const path = this.path(name);
    const found = await stat(path, { bigint: true }).catch(() => undefined);
    return found?.ino ? `${found.dev}:${found.ino}` : realpath(path).catch(() => path);
  }
}

export function parseJson(text: string, name: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /at position (\d+)/.exec(messageOf(error))?.[1];
    const line = position && `, line ${text.slice(0, Number(position)).split('\n').length},`;
    throw new InputError(`${name}${line ?? ''} is not valid JSON: ${messageOf(error)}.`);
  }
}
