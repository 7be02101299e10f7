import type { ChangedFile } from '../change/change.js';
import type { Library } from './library.js';

/** The docs before a change, and how paths correspond across it. */
export type Past = ReturnType<typeof pastOf>;

export function pastOf(library: () => Promise<Library>, files: readonly ChangedFile[]) {
  const moves = files.flatMap(({ oldPath, path }) => (oldPath ? [[oldPath, path] as const] : []));
  const renamed = new Map(moves);
  const former = new Map(moves.map(([from, to]) => [to, from]));
  return {
    library,
    before: (path: string) => former.get(path) ?? path,
    after: (path: string) => renamed.get(path) ?? path,
  };
}
