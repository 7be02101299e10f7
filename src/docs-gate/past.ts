import type { ChangedFile } from '../change/change.js';
import type { Library } from './library.js';

/** The docs before a change, and how paths correspond across it. */
export class Past {
  readonly #renamed: Map<string, string>;
  readonly #former: Map<string, string>;

  constructor(
    readonly library: () => Promise<Library>,
    files: readonly ChangedFile[],
  ) {
    const moves = files.flatMap(({ oldPath, path }) => (oldPath ? [[oldPath, path] as const] : []));
    this.#renamed = new Map(moves);
    this.#former = new Map(moves.map(([from, to]) => [to, from]));
  }

  before(path: string): string {
    return this.#former.get(path) ?? path;
  }

  after(path: string): string {
    return this.#renamed.get(path) ?? path;
  }
}
