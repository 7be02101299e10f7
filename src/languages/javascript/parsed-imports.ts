import type { Node } from '@babel/types';
import type { RawImport } from '../import-graph.js';
import { isTypeOnly } from './elision.js';
import { walk } from './nodes.js';
import { parseJavaScript } from './syntax.js';

export function parseImports(path: string, text: string): RawImport[] {
  const imports: RawImport[] = [];
  walk(parseJavaScript(path, text).program, (node, ancestors) => {
    const found = importAt(node, ancestors);
    if (found?.specifier !== undefined)
      imports.push({ specifier: found.specifier, timing: found.timing });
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

function literalOf(node: Node | undefined): string | undefined {
  if (node?.type === 'StringLiteral') return node.value;
  if (node?.type !== 'TemplateLiteral' || node.expressions.length > 0) return undefined;
  return node.quasis[0]?.value.cooked;
}
