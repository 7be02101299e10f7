import ignore from 'ignore';
import { memoize, unique } from '../collections.js';
import type { Snapshot } from '../git/snapshot.js';
import { ancestorsOf, folderOf, isWithin, joinPath } from '../text/paths.js';

/** A snapshot, with the questions that link resolution asks of it. */
export class Tree {
  readonly paths: string[];
  #folders: Set<string> | undefined;

  constructor(
    readonly snapshot: Snapshot,
    /** The pages that Sounding checks. */
    readonly pages: readonly string[],
  ) {
    this.paths = [...snapshot.files.keys()];
  }

  readonly has = (path: string): boolean => this.snapshot.has(path);

  readonly text = memoize((path: string) => this.snapshot.text(path));

  isFolder(path: string): boolean {
    this.#folders ??= new Set(
      unique(['', ...this.paths.map(folderOf)]).flatMap((each) => [each, ...ancestorsOf(each)]),
    );
    return this.#folders.has(path);
  }

  /** Whether the path leads through a symbolic link or a submodule, whose content is not known. */
  isOpaque(path: string): boolean {
    return [path, ...ancestorsOf(path)].some(
      (each) => (this.snapshot.files.get(each)?.type ?? 'file') !== 'file',
    );
  }

  under(folder: string): string[] {
    return this.paths.filter((path) => isWithin(path, folder));
  }

  /** Ignored files are made by a build, so their absence proves nothing. */
  async isIgnored(path: string): Promise<boolean> {
    if (path === '' || path.startsWith('..')) return false;
    for (const folder of ancestorsOf(path)) {
      const rules = await this.#ignoreRules(folder);
      if (rules?.ignores(relativeTo(folder, path))) return true;
    }
    return false;
  }

  readonly #ignoreRules = memoize(async (folder: string) => {
    const text = await this.text(joinPath(folder, '.gitignore'));
    return text === undefined ? undefined : ignore({ allowRelativePaths: true }).add(text);
  });
}

/** `path` without `folder`. A path outside the folder stays as it is. */
export function relativeTo(folder: string, path: string): string {
  return folder !== '' && isWithin(path, folder) ? path.slice(folder.length + 1) : path;
}
