import type { Node, Program } from '@babel/types';
import { walk } from './nodes.js';

export function isTypeOnly(node: Node): boolean {
  if ('importKind' in node && node.importKind) return node.importKind !== 'value';
  return 'exportKind' in node && node.exportKind === 'type';
}

const valueWrappers =
  /^TS(As|Satisfies|NonNull|Instantiation)Expression$|^TSTypeAssertion$|^TS(Module|Enum|ExportAssignment|ParameterProperty)/;

/** Specifiers that TypeScript drops when it compiles, because their names are used only as types. */
export function elidedIn(program: Program): Set<string> {
  const used = new Set<string>();
  walk(program, (node, ancestors) => {
    if (node.type === 'Identifier' || node.type === 'JSXIdentifier') {
      const parent = ancestors.at(-1);
      const isLabel =
        parent &&
        'computed' in parent &&
        !parent.computed &&
        ('key' in parent ? parent.key : parent.property) === node;
      if (!isLabel) used.add(node.name);
    }
    if (node.type === 'ImportDeclaration' || isTypeOnly(node)) return false;
    return !node.type.startsWith('TS') || valueWrappers.test(node.type);
  });

  const elided = new Set<string>();
  const kept = new Set<string>();
  for (const node of program.body) {
    if (!('source' in node) || !node.source || isTypeOnly(node)) continue;
    const isElided =
      node.type === 'ImportDeclaration' &&
      node.specifiers.length > 0 &&
      node.specifiers.every(({ local }) => !used.has(local.name));
    (isElided ? elided : kept).add(node.source.value);
  }
  return new Set([...elided].filter((specifier) => !kept.has(specifier)));
}
