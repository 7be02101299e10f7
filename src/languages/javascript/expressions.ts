import type { Node } from '@babel/types';
import { negated } from '../outline/relations.js';
import type { Link, Local, Syntax } from '../outline/syntax.js';
import { childrenOf, keyName, spelling } from './nodes.js';
import { boundNames, loadedBy } from './outline.js';
import { readTypeParameters } from './signatures.js';
import type { SourceText } from './source-text.js';
import { findTests, readExpectation } from './test-cases.js';

function children(node: Node): Node[] {
  switch (node.type) {
    case 'ImportDeclaration':
    case 'ExportSpecifier':
    case 'JSXClosingElement':
    case 'BreakStatement':
    case 'ContinueStatement':
      return [];
    case 'TSQualifiedName':
      return [node.left];
    case 'JSXOpeningElement':
      // The name of an HTML element is no variable.
      if (!link(node)?.receiver) return node.attributes;
      break;
    case 'JSXAttribute':
      return node.value ? [node.value] : [];
    case 'ExportDefaultDeclaration':
      return node.declaration.type === 'Identifier' ? [] : [node.declaration];
    case 'VariableDeclarator':
      if (loadedBy(node.init)) return [];
      break;
    case 'AssignmentExpression':
      if (isExportList(node.left, node.right)) return [];
  }
  const computed = 'computed' in node && node.computed;
  const label = ('key' in node && node.key) || ('property' in node && node.property);
  const id = 'id' in node ? node.id : undefined;
  return childrenOf(node).flatMap((child) => {
    if (child === label && !computed) return [];
    return child === id && child.type === 'Identifier' ? childrenOf(child) : child;
  });
}

/** `module.exports = { a, b }` offers names and uses none. */
function isExportList(target: Node, value: Node): boolean {
  if (target.type !== 'MemberExpression') return false;
  if (!/^(module|exports)$/.test(keyName(target.object) ?? '')) return false;
  if (value.type !== 'ObjectExpression') return value.type === 'Identifier';
  return value.properties.every((each) => 'value' in each && each.value.type === 'Identifier');
}

function link(node: Node): Link<Node> | undefined {
  switch (node.type) {
    case 'Identifier':
    case 'JSXIdentifier':
      return { name: node.name };
    case 'ThisExpression':
      return { name: 'this' };
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      if (node.computed && node.property.type !== 'StringLiteral') return undefined;
      return { receiver: node.object, name: keyName(node.property) };
    case 'JSXMemberExpression':
      return { receiver: node.object, name: node.property.name };
    case 'TSQualifiedName':
      return { receiver: node.left, name: node.right.name };
    case 'CallExpression':
    case 'OptionalCallExpression':
    case 'NewExpression': {
      const uncounted = node.arguments.some(({ type }) => type === 'SpreadElement');
      return { receiver: node.callee, arguments: node.arguments, uncounted };
    }
    case 'JSXOpeningElement': {
      const intrinsic = node.name.type === 'JSXIdentifier' && /^[a-z]/.test(node.name.name);
      return intrinsic ? {} : { receiver: node.name, arguments: [], uncounted: true };
    }
    case 'AwaitExpression':
      return { receiver: node.argument };
    case 'TSNonNullExpression':
      return { receiver: node.expression };
    case 'TSTypeAnnotation':
      return { receiver: node.typeAnnotation };
    case 'TSTypeReference':
      return { receiver: node.typeName };
    default:
      return undefined;
  }
}

function localsOf(pattern: Node, value?: Node | null): Local<Node>[] {
  const inner = pattern.type === 'TSParameterProperty' ? pattern.parameter : pattern;
  const target = inner.type === 'AssignmentPattern' ? inner.left : inner;
  if (target.type !== 'Identifier') return boundNames(target).map((name) => ({ name }));
  return [
    { name: target.name, type: target.typeAnnotation ?? undefined, value: value ?? undefined },
  ];
}

function locals(node: Node): Local<Node>[] {
  if (node.type === 'VariableDeclarator')
    return loadedBy(node.init) ? [] : localsOf(node.id, node.init);
  if (node.type === 'CatchClause') return node.param ? localsOf(node.param) : [];
  if (node.type === 'BlockStatement') {
    // Functions can be called above the place that declares them.
    return node.body.flatMap((each) => {
      if (each.type === 'VariableDeclaration') {
        const own = each.declarations.filter(({ init }) => !loadedBy(init));
        return own.flatMap(({ id }) => boundNames(id).map((name) => ({ name })));
      }
      return 'id' in each && each.id?.type === 'Identifier' ? [{ name: each.id.name }] : [];
    });
  }
  return parametersOf(node)?.flatMap((parameter) => localsOf(parameter)) ?? [];
}

function typeParametersOf(node: Node): Local<Node>[] {
  return 'typeParameters' in node ? readTypeParameters(node.typeParameters as Node | null) : [];
}

function parametersOf(node: Node): Node[] | undefined {
  if ('parameters' in node) return node.parameters;
  return 'params' in node && !node.type.includes('TypeParameter') ? node.params : undefined;
}

const blocks = new Set([
  'BlockStatement',
  'CatchClause',
  'ForStatement',
  'ForInStatement',
  'ForOfStatement',
]);

function condition(node: Node, child: Node, source: SourceText): string | undefined {
  if (node.type === 'CatchClause') return 'an error is caught';
  if (node.type === 'SwitchStatement' && child.type === 'SwitchCase') {
    const subject = source.of(node.discriminant);
    return child.test ? `${subject} === ${source.of(child.test)}` : `${subject} matches no case`;
  }
  if (node.type !== 'IfStatement' && node.type !== 'ConditionalExpression') return undefined;
  if (child === node.test) return undefined;
  return child === node.consequent ? source.of(node.test) : negated(source.of(node.test));
}

export function syntaxOf(source: SourceText): Syntax<Node> {
  return {
    ...spelling,
    children,
    link,
    locals: (node) => [...typeParametersOf(node), ...locals(node)],
    discards: ({ type }) => type === 'ExpressionStatement',
    opensScope: (node) =>
      blocks.has(node.type) ||
      parametersOf(node) !== undefined ||
      typeParametersOf(node).length > 0,
    raised: (node) => (node.type === 'ThrowStatement' ? node.argument : undefined),
    condition: (node, child) => condition(node, child, source),
    stringOf(node) {
      if (node.type !== 'StringLiteral' && node.type !== 'TemplateLiteral') return undefined;
      const content = source.of(node).slice(1, -1);
      return content.replace(/\\(['"`])/g, '$1');
    },
    tests: findTests,
    expectation: readExpectation,
    text: (node) => source.of(node).replace(/;$/, ''),
  };
}
