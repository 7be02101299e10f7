import type { FileImports, RawImport } from '../import-graph.js';
import { readTree, type SyntaxNode } from '../syntax-tree.js';
import { grammar } from './expressions.js';

export { createResolver } from './resolver.js';

export function readImports(text: string): Promise<FileImports> {
  return readTree(grammar, throughLastImport(text), (root) => ({
    imports: root
      .descendantsOfType(['import_statement', 'import_from_statement'])
      .flatMap(importsOf),
  }));
}

/** Most of a file comes after its last import, and needs no parsing. */
function throughLastImport(text: string): string {
  const last = [...text.matchAll(/\bimport\b/g)].at(-1);
  if (!last) return '';
  const rest = text.slice(last.index);
  const next = /\n(?:def|class) /.exec(rest);
  // A cut inside a string would turn the string's text into code.
  const cut = next && text.slice(0, last.index + next.index + 1);
  return cut && cut.split('"""').length % 2 === 1 && cut.split("'''").length % 2 === 1 ? cut : text;
}

function importsOf(statement: SyntaxNode): RawImport[] {
  const timing = timingOf(statement);
  const names = statement
    .childrenForFieldName('name')
    .map((name) => (name.childForFieldName('name') ?? name).text);
  const module = statement.childForFieldName('module_name');
  if (!module) return names.map((specifier) => ({ specifier, timing }));
  return [{ specifier: module.text.replace(/\s/g, ''), names, timing }];
}

function timingOf(statement: SyntaxNode): RawImport['timing'] {
  let timing: RawImport['timing'] = 'load';
  for (
    let [child, node] = [statement, statement.parent];
    node;
    [child, node] = [node, node.parent]
  ) {
    if (node.type === 'function_definition') timing = 'lazy';
    if (node.type !== 'if_statement' || child.type !== 'block') continue;
    const condition = node.childForFieldName('condition')?.text ?? '';
    if (/^(\w+\.)?TYPE_CHECKING$/.test(condition)) return 'type';
    if (condition.includes('__main__')) timing = 'lazy';
  }
  return timing;
}
