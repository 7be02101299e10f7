import { createHash, randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { packageVersion } from './package-files.js';

/** Values that can always be computed again, keyed by content (a blob or commit id). */
export class Cache<Value> {
  readonly #used = new Map<string, Value>();
  #changed = false;

  private constructor(
    private readonly file: string | undefined,
    private readonly format: number,
    private readonly stored: Map<string, Value>,
  ) {}

  /** With no folder, nothing is read or written. A missing, outdated or damaged file reads as empty. */
  static async open<Value>(
    folder: string | undefined,
    name: string,
    format: number,
  ): Promise<Cache<Value>> {
    const file = folder && join(folder, `${name}.cache`);
    const content = file ? await readFile(file).catch(() => undefined) : undefined;
    const headerEnd = content?.indexOf('\n') ?? 0;
    const body = content?.subarray(headerEnd + 1);
    const intact = body && content?.toString('utf8', 0, headerEnd) === headerFor(body, format);
    return new Cache(
      file,
      format,
      new Map(intact ? (JSON.parse(body.toString()) as [string, Value][]) : []),
    );
  }

  get(key: string): Value | undefined {
    const value = this.#used.get(key) ?? this.stored.get(key);
    if (value !== undefined) this.#used.set(key, value);
    return value;
  }

  set(key: string, value: Value): void {
    this.#used.set(key, value);
    this.#changed = true;
  }

  /** Keeps what this run used and as much again of the rest. A folder that cannot be written is no error. */
  async save(): Promise<void> {
    if (!this.file || !this.#changed) return;
    const unused = [...this.stored].filter(([key]) => !this.#used.has(key));
    const body = JSON.stringify([
      ...this.#used,
      ...unused.slice(0, Math.max(2000, this.#used.size)),
    ]);
    const draft = `${this.file}.${randomUUID()}`;
    try {
      await mkdir(dirname(this.file), { recursive: true });
      await writeFile(draft, `${headerFor(body, this.format)}\n${body}`);
      await rename(draft, this.file);
    } catch {
      await rm(draft, { force: true }).catch(() => undefined);
    }
  }
}

function headerFor(body: string | Buffer, format: number): string {
  return `sounding ${packageVersion()} ${format} ${createHash('sha1').update(body).digest('hex')}`;
}
