import { parseToml } from '../../formats/documents.js';
import type { Snapshot } from '../../git/snapshot.js';
import { ancestorsOf, folderOf, joinPath, nameOf } from '../../text/paths.js';
import type { Resolver } from '../import-graph.js';

interface Module {
  file: string;
  /** Where its child modules' files are. */
  folder: string;
}

const crateRoot =
  /(^|\/)(lib|main|build)\.rs$|(^|\/)(bin|examples|benches)\/[^/]+\.rs$|(?<!(^|\/)src\/.*)(^|\/)tests\/[^/]+\.rs$/;

export async function createResolver(snapshot: Snapshot): Promise<Resolver> {
  const libraries = await findLibraries(snapshot);

  function moduleOf(file: string): Module {
    const ownsFolder = nameOf(file) === 'mod.rs' || crateRoot.test(file);
    return { file, folder: ownsFolder ? folderOf(file) : file.slice(0, -'.rs'.length) };
  }

  function firstModule(files: string[]): Module | undefined {
    const file = files.find((path) => snapshot.has(path));
    return file === undefined ? undefined : moduleOf(file);
  }

  function rootsIn(folder: string): string[] {
    return [joinPath(folder, 'lib.rs'), joinPath(folder, 'main.rs')];
  }

  function childOf({ folder }: Module, name: string): Module | undefined {
    return firstModule([joinPath(folder, `${name}.rs`), joinPath(folder, name, 'mod.rs')]);
  }

  function parentOf(module: Module): Module | undefined {
    const folder = folderOf(module.folder);
    return firstModule([`${folder}.rs`, joinPath(folder, 'mod.rs'), ...rootsIn(folder)]);
  }

  function startOf(from: string, name: string): Module | undefined {
    const here = moduleOf(from);
    if (name === 'self') return here;
    if (name === 'super') return parentOf(here);
    if (name === 'crate')
      return crateRoot.test(from) ? here : firstModule(ancestorsOf(from).flatMap(rootsIn));
    return firstModule(libraries.get(name) ?? []) ?? childOf(here, name);
  }

  return {
    resolve(from, { specifier }) {
      const [first = '', ...rest] = specifier.split('::');
      let module = startOf(from, first);
      for (const name of rest) {
        const next = module && (name === 'super' ? parentOf(module) : childOf(module, name));
        if (!next) break;
        module = next;
      }
      return module ? [module.file] : [];
    },
  };
}

async function findLibraries(snapshot: Snapshot): Promise<Map<string, string[]>> {
  const libraries = new Map<string, string[]>();
  const manifests = [...snapshot.files.keys()].filter((path) => nameOf(path) === 'Cargo.toml');
  for await (const [path, text] of snapshot.texts(manifests)) {
    try {
      const manifest = await parseToml(text ?? '');
      const name = manifest.get('lib', 'name').text ?? manifest.get('package', 'name').text;
      const root = joinPath(folderOf(path), manifest.get('lib', 'path').text ?? 'src/lib.rs');
      if (name) libraries.set(name.replaceAll('-', '_'), [root]);
    } catch {
      // Cargo cannot build this crate either, so nothing imports it.
    }
  }
  return libraries;
}
