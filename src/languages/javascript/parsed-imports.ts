import type { Node } from '@babel/types';
import type { RawImport } from '../import-language.js';
import { parseJavaScript, walk } from './syntax.js';

export function parseImports(path: string, text: string): RawImport[] {
  const imports: RawImport[] = [];
  walk(parseJavaScript(path, text).program, (node, ancestors) => {
    const found = importAt(node, ancestors);
    if (found?.specifier !== undefined)
      imports.push({ specifier: found.specifier, timing: found.timing });
    return true;
  });
  return imports;
}

function importAt(
  node: Node,
  ancestors: readonly Node[],
): { specifier?: string; timing: RawImport['timing'] } | undefined {
  switch (node.type) {
    case 'ImportDeclaration':
    case 'ExportNamedDeclaration':
    case 'ExportAllDeclaration': {
      const names: Node[] = 'specifiers' in node ? node.specifiers : [];
      const onlyTypes = isTypeOnly(node) || (names.length > 0 && names.every(isTypeOnly));
      return { specifier: node.source?.value, timing: onlyTypes ? 'type' : 'load' };
    }
    case 'TSImportEqualsDeclaration':
      if (node.moduleReference.type !== 'TSExternalModuleReference') return undefined;
      return {
        specifier: node.moduleReference.expression.value,
        timing: isTypeOnly(node) ? 'type' : 'load',
      };
    case 'TSImportType':
      return { specifier: literalOf(node.argument), timing: 'type' };
    case 'ImportExpression':
      return { specifier: literalOf(node.source), timing: 'lazy' };
    case 'CallExpression': {
      if (node.callee.type !== 'Identifier' || node.callee.name !== 'require') return undefined;
      const deferred = ancestors.some(({ type }) => /Function|Method/.test(type));
      return { specifier: literalOf(node.arguments[0]), timing: deferred ? 'lazy' : 'load' };
    }
    default:
      return undefined;
  }
}

function isTypeOnly(node: Node): boolean {
  if ('importKind' in node && node.importKind) return node.importKind !== 'value';
  return 'exportKind' in node && node.exportKind === 'type';
}

function literalOf(node: Node | undefined): string | undefined {
  if (node?.type === 'StringLiteral') return node.value;
  if (node?.type !== 'TemplateLiteral' || node.expressions.length > 0) return undefined;
  return node.quasis[0]?.value.cooked;
}

const valueWrappers =
  /^TS(As|Satisfies|NonNull|Instantiation)Expression$|^TSTypeAssertion$|^TS(Module|Enum|ExportAssignment|ParameterProperty)/;

/** Specifiers that TypeScript drops when it compiles, because their names are used only as types. */
export function elidedImports(path: string, text: string): Set<string> {
  const { program } = parseJavaScript(path, text);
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
