import { unique } from '../../collections.js';
import type { FileImports } from '../import-graph.js';
import { readTree, type SyntaxNode } from '../syntax-tree.js';
import { grammar } from './expressions.js';

export { createResolver } from './resolver.js';

export function readImports(text: string): Promise<FileImports> {
  return readTree(grammar, text, (root) => {
    const nodes = root.descendantsOfType([
      'use_declaration',
      'mod_item',
      'scoped_identifier',
      'scoped_type_identifier',
    ]);
    const inline: { name: string; end: number }[] = [];
    const specifiers: string[] = [];
    let coveredTo = 0;
    for (const node of nodes) {
      if (node.startIndex < coveredTo) continue;
      while ((inline.at(-1)?.end ?? Infinity) <= node.startIndex) inline.pop();
      if (node.type === 'mod_item' && node.childForFieldName('body')) {
        inline.push({ name: node.childForFieldName('name')?.text ?? '', end: node.endIndex });
        continue;
      }
      coveredTo = node.endIndex;
      const modules = inline.map(({ name }) => name);
      specifiers.push(...pathsAt(node).map((path) => fromFileLevel(path, modules)));
    }
    return {
      imports: unique(specifiers).map((specifier) => ({ specifier, timing: 'load' })),
      selfTested: /^\s*#\[(\w+::)?(test|rstest)\b/m.test(text),
    };
  });
}

function pathsAt(node: SyntaxNode): string[] {
  if (node.type === 'mod_item') return [`self::${node.childForFieldName('name')?.text}`];
  if (node.type === 'use_declaration') return usePaths(node.childForFieldName('argument'));
  // Types start with a capital, so `Vec::new` names no module.
  return /^[a-z_][\w:]*$/.test(node.text) ? [node.text] : [];
}

function usePaths(node: SyntaxNode | null): string[] {
  if (!node || node.type.endsWith('comment')) return [];
  if (node.type === 'use_list') return node.namedChildren.flatMap(usePaths);
  if (node.type === 'use_as_clause') return usePaths(node.childForFieldName('path'));
  if (node.type !== 'scoped_use_list') return [node.text.replace(/^::/, '')];
  const prefix = node.childForFieldName('path')?.text;
  return usePaths(node.childForFieldName('list')).map((path) =>
    prefix ? `${prefix}::${path}` : path,
  );
}

/** Inside `mod tests { … }`, `super` is the file itself. */
function fromFileLevel(path: string, modules: string[]): string {
  const parts = path.split('::');
  if (modules.length === 0 || (parts[0] !== 'self' && parts[0] !== 'super')) return path;
  const within = [...modules];
  if (parts[0] === 'self') parts.shift();
  while (parts[0] === 'super' && within.pop()) parts.shift();
  return (parts[0] === 'super' ? parts : ['self', ...within, ...parts]).join('::');
}
