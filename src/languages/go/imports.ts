import { groupBy, unique } from '../../collections.js';
import type { Snapshot } from '../../git/snapshot.js';
import { folderOf, isWithin, joinPath, nameOf } from '../../text/paths.js';
import type { FileImports, RawImport, Resolver } from '../import-graph.js';
import { mentionsIn } from '../mentions.js';
import { readTree, type SyntaxNode } from '../syntax-tree.js';
import { grammar } from './expressions.js';

export function readImports(text: string): Promise<FileImports> {
  return readTree(grammar, text, (root) => {
    const mentions = mentionsIn(text);
    const declarations = root.namedChildren;
    return {
      imports: declarations
        .filter(({ type }) => type === 'import_declaration')
        .flatMap((declaration) => declaration.descendantsOfType('import_spec'))
        .map((spec) => importOf(spec, mentions)),
      package: declarations.find(({ type }) => type === 'package_clause')?.lastNamedChild?.text,
      defines: unique(declarations.flatMap(namesDefined)).filter(
        (name) => !['_', 'init', 'main'].includes(name),
      ),
      mentions: unique(mentions.map((name) => name.split('.', 1)[0] ?? '')),
    };
  });
}

function importOf(spec: SyntaxNode, mentions: string[]): RawImport {
  const specifier = spec.childForFieldName('path')?.text.slice(1, -1) ?? '';
  const prefix = `${spec.childForFieldName('name')?.text ?? nameOf(specifier.replace(/\/v\d+$/, ''))}.`;
  const names = mentions
    .filter((name) => name.startsWith(prefix))
    .map((name) => name.slice(prefix.length));
  return { specifier, names, timing: 'load' };
}

function namesDefined(node: SyntaxNode): string[] {
  // Whoever uses a type may call its methods, so a file of methods counts as defining the type.
  if (node.type === 'method_declaration') {
    const [type] = node.childForFieldName('receiver')?.descendantsOfType('type_identifier') ?? [];
    return type ? [type.text] : [];
  }
  if (/^(type|const|var)_declaration$|^var_spec_list$/.test(node.type))
    return node.namedChildren.flatMap(namesDefined);
  return node
    .childrenForFieldName('name')
    .filter(({ isNamed }) => isNamed)
    .map(({ text }) => text);
}

/** Go imports folders. An edge goes to the files there that define what the importer names. */
export async function createResolver(
  snapshot: Snapshot,
  files: ReadonlyMap<string, FileImports>,
): Promise<Resolver> {
  const modules: { name: string; folder: string }[] = [];
  const manifests = [...snapshot.files.keys()].filter((file) => nameOf(file) === 'go.mod');
  for await (const [path, text] of snapshot.texts(manifests)) {
    const name = /^module\s+"?([^\s"]+)/m.exec(text ?? '')?.[1];
    if (name) modules.push({ name, folder: folderOf(path) });
  }
  modules.sort((a, b) => b.name.length - a.name.length);
  const folders = groupBy(files.keys(), folderOf);

  function defining(paths: string[], names: readonly string[]): string[] {
    const wanted = new Set(names);
    return paths.filter((path) => files.get(path)?.defines?.some((name) => wanted.has(name)));
  }

  return {
    resolve(_from, { specifier, names = [] }) {
      const module = modules.find(({ name }) => isWithin(specifier, name));
      const inFolder =
        module && folders.get(joinPath(module.folder, specifier.slice(module.name.length)));
      const members = (inFolder ?? []).filter((path) => !path.endsWith('_test.go'));
      const named = defining(members, names);
      return named.length > 0 ? named : members;
    },
    implicit(from) {
      const file = files.get(from);
      const siblings = (folders.get(folderOf(from)) ?? []).filter(
        (path) =>
          files.get(path)?.package === file?.package &&
          (from.endsWith('_test.go') || !path.endsWith('_test.go')),
      );
      return defining(siblings, file?.mentions ?? []);
    },
  };
}
