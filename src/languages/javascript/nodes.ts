import type { Node } from '@babel/types';
import type { Span } from '../outline/outline.js';
import type { Spelling } from '../outline/syntax.js';

export function spanOf(node: Pick<Node, 'start' | 'end' | 'loc'>): Span {
  return {
    start: node.start ?? 0,
    end: node.end ?? 0,
    line: node.loc?.start.line ?? 1,
    endLine: node.loc?.end.line ?? 1,
  };
}

/** The name of a property, however it is quoted. */
export function keyName(key: Node): string | undefined {
  if (key.type === 'Identifier' || key.type === 'JSXIdentifier') return key.name;
  if (key.type === 'PrivateName') return `#${key.id.name}`;
  if (key.type === 'StringLiteral' || key.type === 'NumericLiteral') return String(key.value);
  return undefined;
}

function isBlank(node: Node): boolean {
  if (node.type === 'JSXText') return node.value.trim() === '';
  if (node.type !== 'JSXExpressionContainer') return node.type === 'EmptyStatement';
  const { expression } = node;
  return expression.type === 'JSXEmptyExpression' || keyName(expression) === ' ';
}

function parts(node: Node): Node[] {
  if (node.type === 'TemplateLiteral' && node.expressions.length === 0) return [];
  const children = childrenOf(node).filter((child) => !isBlank(child));
  if (!('key' in node) || node.key.type !== 'StringLiteral') return children;
  if ('computed' in node && node.computed) return children;
  const { value, start, end, loc } = node.key;
  const bare: Node = { type: 'Identifier', name: value, start, end, loc };
  return children.map((child) => (child === node.key ? bare : child));
}

const modifiers = [
  'operator',
  'kind',
  'async',
  'generator',
  'static',
  'computed',
  'optional',
  'readonly',
  'abstract',
  'accessibility',
  'prefix',
  'delegate',
  'await',
];

function token(node: Node): string | undefined {
  switch (node.type) {
    case 'Identifier':
      return node.optional ? `${node.name}?` : node.name;
    case 'JSXIdentifier':
    case 'TSTypeParameter':
      return node.name;
    case 'StringLiteral':
    case 'DirectiveLiteral':
      return `"${node.value}`;
    case 'NumericLiteral':
    case 'BooleanLiteral':
    case 'BigIntLiteral':
      return String(node.value);
    case 'RegExpLiteral':
      return `/${node.pattern}/${node.flags}`;
    case 'TemplateElement':
      return `"${node.value.raw}`;
    case 'TemplateLiteral':
      return node.expressions.length === 0 ? `"${node.quasis[0]?.value.cooked}` : node.type;
    case 'JSXText':
      return node.value.trim().replace(/\s+/g, ' ');
    case 'BlockStatement':
      return node.body.length === 1 ? undefined : node.type;
    case 'TSParenthesizedType':
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return undefined;
    case 'TSUnionType':
    case 'TSIntersectionType':
      return node.types.length === 1 ? undefined : node.type;
  }
  let text: string = node.type;
  for (const modifier of modifiers) {
    const value: unknown = node[modifier as keyof Node];
    if (value) text += ` ${typeof value === 'string' ? value : modifier}`;
  }
  return text;
}

export const spelling: Spelling<Node> = { parts, token, span: spanOf };

function isNode(value: unknown): value is Node {
  return (
    typeof value === 'object' && value !== null && 'type' in value && typeof value.type === 'string'
  );
}

const notChildren = new Set(['loc', 'extra', 'comments', 'errors']);

export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  for (const key in node) {
    const value: unknown = node[key as keyof Node];
    if (typeof value !== 'object' || notChildren.has(key)) continue;
    if (Array.isArray(value)) {
      for (const item of value) if (isNode(item)) children.push(item);
    } else if (isNode(value)) {
      children.push(value);
    }
  }
  return children;
}

/** Visits `node` and all below it, outermost first. Returning `false` passes over a node's children. */
export function walk(
  node: Node,
  visit: (node: Node, ancestors: readonly Node[]) => unknown,
  ancestors: Node[] = [],
): void {
  if (visit(node, ancestors) === false) return;
  ancestors.push(node);
  for (const child of childrenOf(node)) walk(child, visit, ancestors);
  ancestors.pop();
}
