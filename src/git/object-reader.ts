import type { ChildProcessWithoutNullStreams } from 'node:child_process';

interface Request {
  resolve: (content: Buffer | undefined) => void;
  reject: (error: Error) => void;
}

/** Git gave up on the repository's objects, as it does when they are damaged. */
export class ObjectsUnreadable extends Error {}

const newline = 0x0a;

/** Reads any number of objects through one `git cat-file --batch`, in the order asked. */
export class ObjectReader {
  readonly #child: ChildProcessWithoutNullStreams;
  #requests: Request[] = [];
  #answered = 0;
  #unsent = '';
  #chunks: Buffer[] = [];
  #buffered = 0;
  /** Bytes to wait for before parsing again, so that a large object is joined only once. */
  #needed = 1;
  #failure: Error | undefined;

  constructor(child: ChildProcessWithoutNullStreams) {
    this.#child = child;
    let stderr = '';
    child.stderr.on('data', (chunk: Buffer) => (stderr += chunk.toString()));
    child.stdout.on('data', (chunk: Buffer) => this.#receive(chunk));
    child.on('error', (error) => this.#fail(error));
    child.on('close', () =>
      this.#fail(new ObjectsUnreadable(`git cat-file ended early: ${stderr.trim()}`)),
    );
  }

  /** An object that the repository lacks gives `undefined`. */
  read(id: string): Promise<Buffer | undefined> {
    if (this.#failure) return Promise.reject(this.#failure);
    if (this.#unsent === '') queueMicrotask(() => this.#send());
    this.#unsent += `${id}\n`;
    return new Promise((resolve, reject) => this.#requests.push({ resolve, reject }));
  }

  close(): void {
    this.#child.stdin.end();
  }

  #send(): void {
    this.#child.stdin.write(this.#unsent);
    this.#unsent = '';
  }

  #receive(chunk: Buffer): void {
    this.#chunks.push(chunk);
    this.#buffered += chunk.length;
    if (this.#buffered < this.#needed) return;

    let rest = this.#chunks.length === 1 ? chunk : Buffer.concat(this.#chunks);
    for (;;) {
      const headerEnd = rest.indexOf(newline);
      this.#needed = rest.length + 1;
      if (headerEnd < 0) break;
      const size = / (\d+)$/.exec(rest.toString('latin1', 0, headerEnd))?.[1];
      this.#needed = headerEnd + 1 + (size === undefined ? 0 : Number(size) + 1);
      if (rest.length < this.#needed) break;
      this.#answer(size === undefined ? undefined : rest.subarray(headerEnd + 1, this.#needed - 1));
      rest = rest.subarray(this.#needed);
    }
    this.#chunks = rest.length > 0 ? [rest] : [];
    this.#buffered = rest.length;
  }

  #answer(content: Buffer | undefined): void {
    this.#requests[this.#answered++]?.resolve(content);
    // Settled requests hold their content, so they are dropped in batches.
    if (this.#answered === this.#requests.length || this.#answered >= 256) {
      this.#requests = this.#requests.slice(this.#answered);
      this.#answered = 0;
    }
  }

  #fail(error: Error): void {
    this.#failure ??= error;
    for (const request of this.#requests.splice(this.#answered)) request.reject(this.#failure);
  }
}
