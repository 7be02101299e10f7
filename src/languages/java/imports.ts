import { groupBy, unique } from '../../collections.js';
import type { Snapshot } from '../../git/snapshot.js';
import { ancestorsOf, isWithin, nameOf } from '../../text/paths.js';
import type { FileImports, RawImport, Resolver } from '../import-graph.js';
import { mentionsIn } from '../mentions.js';
import { readTree } from '../syntax-tree.js';
import { grammar } from './expressions.js';

export function readImports(text: string): Promise<FileImports> {
  // The package and imports come first, so the class bodies need no parsing.
  const last = [...text.matchAll(/\b(?:import|package)\s[\w.*\s]+;/g)].at(-1);
  const headerEnd = last ? last.index + last[0].length : 0;
  const mentions = mentionsIn(text.slice(headerEnd)).map((name) => name.split('.', 1)[0] ?? '');

  return readTree(grammar, text.slice(0, headerEnd), (root) => {
    const imports: RawImport[] = [];
    let owner = '';
    for (const node of root.descendantsOfType(['package_declaration', 'import_declaration'])) {
      const name = node.namedChildren.find(({ type }) => type.endsWith('identifier'))?.text ?? '';
      const wildcard = node.lastNamedChild?.type === 'asterisk' ? '.*' : '';
      if (node.type === 'package_declaration') owner = name;
      else imports.push({ specifier: name + wildcard, timing: 'load' });
    }
    return {
      imports,
      package: owner,
      mentions: unique(mentions.filter((name) => /^[A-Z]/.test(name))),
    };
  });
}

export function createResolver(
  _snapshot: Snapshot,
  files: ReadonlyMap<string, FileImports>,
): Resolver {
  const classes = groupBy(
    files.keys(),
    (path) => `${files.get(path)?.package}.${nameOf(path).slice(0, -'.java'.length)}`,
  );

  /** Two modules may hold a class of one name; the nearest is meant. */
  function find(from: string, name: string): string[] {
    const candidates = classes.get(name) ?? [];
    if (candidates.length < 2) return candidates;
    const nearest = ancestorsOf(from).flatMap((folder) =>
      candidates.filter((path) => isWithin(path, folder)),
    );
    return nearest.slice(0, 1);
  }

  function mentionedIn(from: string, owner: string): string[] {
    const file = files.get(from);
    const imported = new Set(
      file?.imports.map(({ specifier }) => specifier.slice(specifier.lastIndexOf('.') + 1)),
    );
    return (file?.mentions ?? [])
      .filter((name) => !imported.has(name))
      .flatMap((name) => find(from, `${owner}.${name}`));
  }

  return {
    resolve(from, { specifier }) {
      // A nested class or static member is in the file of its outermost class.
      for (const parts = specifier.split('.'); parts.length > 1; parts.pop()) {
        const found = find(from, parts.join('.'));
        if (found.length > 0) return found;
      }
      return specifier.endsWith('.*') ? mentionedIn(from, specifier.slice(0, -2)) : [];
    },
    implicit: (from) => mentionedIn(from, files.get(from)?.package ?? ''),
  };
}
