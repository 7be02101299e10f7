import { memoize, unique } from '../../collections.js';
import type { Snapshot } from '../../git/snapshot.js';
import { ancestorsOf, folderOf, joinPath } from '../../text/paths.js';
import type { Resolver } from '../import-graph.js';

export function createResolver(snapshot: Snapshot): Resolver {
  const projects = [...snapshot.files.keys()]
    .filter((path) => /(^|\/)(pyproject\.toml|setup\.py|setup\.cfg)$/.test(path))
    .flatMap((path) => [folderOf(path), joinPath(folderOf(path), 'src')]);

  function asPackage(folder: string): string | undefined {
    return ['__init__.py', '__init__.pyi']
      .map((name) => joinPath(folder, name))
      .find((path) => snapshot.has(path));
  }

  const asModule = memoize(
    (path: string) =>
      asPackage(path) ?? [`${path}.py`, `${path}.pyi`].find((file) => snapshot.has(file)),
  );

  /** A package's own folder is not on the path: inside one, `import json` means the standard library. */
  const rootsFor = memoize((folder: string) => {
    const ancestors = ancestorsOf(joinPath(folder, 'file'));
    const outside = ancestors.slice(
      ancestors.findLastIndex((ancestor) => ancestor !== '' && asPackage(ancestor)) + 1,
    );
    return unique(outside.flatMap((root) => [root, joinPath(root, 'src')]));
  });

  function under(root: string, module: string, names: readonly string[]): string[] {
    const path = joinPath(root, module.replaceAll('.', '/'));
    const itself = module === '' ? asPackage(path) : asModule(path);
    const found =
      names.length === 0 ? [itself] : names.map((name) => asModule(joinPath(path, name)) ?? itself);
    return unique(found.filter((file) => file !== undefined));
  }

  function resolve(
    from: string,
    { specifier, names = [] }: { specifier: string; names?: string[] },
  ): string[] {
    const module = specifier.replace(/^\.+/, '');
    const dots = specifier.length - module.length;
    if (dots > 0) return under(joinPath(folderOf(from), '../'.repeat(dots - 1)), module, names);

    // From another project of the repository, only a real package can be imported.
    const top = module.split('.', 1)[0] ?? '';
    const others = projects.filter((root) => asPackage(joinPath(root, top)));
    for (const root of [...rootsFor(folderOf(from)), ...others]) {
      const found = under(root, module, names).filter((file) => file !== from);
      if (found.length > 0) return found;
    }
    return [];
  }

  return { resolve };
}
