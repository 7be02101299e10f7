import { createInterface } from 'node:readline/promises';
import { buffer } from 'node:stream/consumers';
import picocolors from 'picocolors';
import type { Environment } from '../system/environment.js';

type Output = NodeJS.WritableStream & { isTTY?: boolean; columns?: number };

export interface ProcessStreams {
  cwd: string;
  env: Environment;
  stdin: NodeJS.ReadableStream & { isTTY?: boolean };
  stdout: Output;
  stderr: Output;
}

export type Colours = ReturnType<typeof picocolors.createColors>;

/** Work shorter than this shows no progress at all. */
const quietMs = 400;

/** Results go to stdout; progress, questions and errors go to stderr. */
export class Terminal {
  readonly cwd: string;
  readonly env: Environment;
  readonly colours: Colours;
  /** Set to 1 when a gate fails. */
  exitCode = 0;
  readonly #started = Date.now();
  #progress: string | undefined;

  constructor(readonly streams: ProcessStreams) {
    this.cwd = streams.cwd;
    this.env = streams.env;
    const forced = Boolean(streams.env.FORCE_COLOR) && streams.env.FORCE_COLOR !== '0';
    const capable = streams.stdout.isTTY === true && streams.env.TERM !== 'dumb';
    this.colours = picocolors.createColors(!streams.env.NO_COLOR && (forced || capable));
  }

  print(text: string): void {
    this.clearProgress();
    this.streams.stdout.write(text.endsWith('\n') ? text : `${text}\n`);
  }

  printJson(value: unknown): void {
    this.print(JSON.stringify(value, null, 2));
  }

  warn(text: string): void {
    this.clearProgress();
    this.streams.stderr.write(text.endsWith('\n') ? text : `${text}\n`);
  }

  /** One line that each call replaces, and only on a terminal. */
  readonly progress = (message: string): void => {
    const { stderr } = this.streams;
    if (!stderr.isTTY || this.env.TERM === 'dumb') return;
    if (Date.now() - this.#started < quietMs || message === this.#progress) return;
    this.#progress = message;
    stderr.write(`\r\u001b[K${`${message}…`.slice(0, (stderr.columns || 80) - 1)}`);
  };

  clearProgress(): void {
    if (this.#progress !== undefined) this.streams.stderr.write('\r\u001b[K');
    this.#progress = undefined;
  }

  readInput(): Promise<Buffer> {
    return buffer(this.streams.stdin);
  }

  /** `undefined` when there is nobody to ask. */
  async ask(question: string): Promise<string | undefined> {
    if (!this.streams.stdin.isTTY) return undefined;
    this.warn(question);
    const lines = createInterface({ input: this.streams.stdin, terminal: false });
    try {
      for await (const line of lines) return line.trim();
      return undefined;
    } finally {
      lines.close();
    }
  }

  async confirm(question: string): Promise<boolean> {
    return /^y(es)?$/i.test((await this.ask(`${question} [y/N]`)) ?? '');
  }
}
