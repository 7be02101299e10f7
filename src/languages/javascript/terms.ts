import type * as Babel from '@babel/types';
import { callOf, createTerm, literalOf, type Shape, type Term } from '../program/term.js';
import { childrenOf } from './nodes.js';

type Node = Babel.Node;

function keyOf(key: Node): string {
  if (key.type === 'StringLiteral' || key.type === 'NumericLiteral') return String(key.value);
  return key.type === 'Identifier' ? key.name : '';
}

export function lowerJavaScript(file: Babel.File, text: string): Term {
  function sourceOf(node: Node): string {
    return text.slice(node.start ?? 0, node.end ?? 0);
  }

  function at(node: Node, shape: Shape): Term {
    const line = node.loc?.start.line ?? 1;
    return createTerm({ source: sourceOf(node), start: node.start ?? 0, line }, shape);
  }

  function all(nodes: readonly (Node | null | undefined)[] | null | undefined): Term[] {
    return (nodes ?? []).flatMap((node) => (node ? [lower(node)] : []));
  }

  function typeOf(annotation: Node | null | undefined): string | undefined {
    return annotation ? sourceOf(annotation).replace(/^:\s*/, '') : undefined;
  }

  function parameter(node: Node): Term {
    if (node.type === 'AssignmentPattern') {
      return at(node, { ...parameter(node.left), value: lower(node.right) });
    }
    return at(node, {
      kind: 'variable',
      name: keyOf(node),
      type: 'typeAnnotation' in node ? typeOf(node.typeAnnotation) : undefined,
      decorators: 'decorators' in node ? all(node.decorators) : [],
    });
  }

  function routine(node: Babel.Function): Shape {
    const key = 'key' in node ? node.key : undefined;
    const id = node.type === 'FunctionDeclaration' ? node.id : key;
    return {
      kind: 'function',
      name: id ? keyOf(id) : '',
      parameters: node.params.map(parameter),
      type: typeOf(node.returnType),
      decorators: 'decorators' in node ? all(node.decorators) : [],
      items: [lower(node.body)],
    };
  }

  /** `const { A, B = 1 } = from` is read as `A = from.A` and `B = from.B ?? 1`. */
  function destructure(pattern: Babel.ObjectPattern, from: Node): Shape {
    const whole = lower(from);
    // Lowering `from` once for each key would repeat whatever a call in it declares.
    if (
      whole.kind === 'call' &&
      whole.items.some((item) => item.items.length + item.named.size > 0)
    ) {
      return { items: [whole] };
    }
    const items = pattern.properties.flatMap((property) => {
      if (property.type !== 'ObjectProperty') return [];
      const { key, value: target } = property;
      const member = at(property, { kind: 'member', name: keyOf(key), owner: lower(from) });
      if (target.type !== 'AssignmentPattern') {
        return at(property, { kind: 'variable', name: keyOf(target), value: member });
      }
      const value = at(property, { kind: 'fallback', items: [member, lower(target.right)] });
      return at(property, { kind: 'variable', name: keyOf(target.left), value });
    });
    return { items };
  }

  function alias(node: Node, name: string, value: Shape): Term {
    return at(node, { kind: 'variable', name, value: at(node, value) });
  }

  function moduleShape(node: Node): Shape | undefined {
    if (node.type === 'ImportDeclaration') {
      const items = node.specifiers.map((it) => {
        const whole = it.type === 'ImportDefaultSpecifier' ? 'default' : '*';
        const name = it.type === 'ImportSpecifier' ? keyOf(it.imported) : whole;
        return alias(it, it.local.name, { kind: 'import', name, type: node.source.value });
      });
      return { items };
    }
    if (node.type === 'ExportDefaultDeclaration') {
      return { kind: 'variable', name: 'default', value: lower(node.declaration) };
    }
    if (node.type !== 'ExportNamedDeclaration') return undefined;
    const aliases = node.specifiers.map((it) => {
      const name = it.type === 'ExportSpecifier' ? it.local.name : '*';
      const kind = node.source ? 'import' : 'name';
      return alias(it, keyOf(it.exported), { kind, name, type: node.source?.value });
    });
    return { name: 'export', items: [...all([node.declaration]), ...aliases] };
  }

  function shapeOf(node: Node): Shape {
    switch (node.type) {
      case 'StringLiteral':
        return { kind: 'text', name: node.value };
      case 'TemplateLiteral': {
        const items = node.quasis.flatMap((part, index) => [
          at(part, { kind: 'text', name: part.value.cooked ?? '' }),
          ...all([node.expressions[index]]),
        ]);
        return items.length === 1
          ? { kind: 'text', name: items[0]?.name }
          : { kind: 'join', items };
      }
      case 'BinaryExpression':
        return {
          kind: node.operator === '+' ? 'join' : 'other',
          items: all([node.left, node.right]),
        };
      case 'LogicalExpression':
        return {
          kind: node.operator === '&&' ? 'other' : 'fallback',
          items: all([node.left, node.right]),
        };
      case 'Identifier':
        return { kind: 'name', name: node.name };
      case 'MemberExpression':
      case 'OptionalMemberExpression': {
        const owner = lower(node.object);
        if (!node.computed) return { kind: 'member', name: keyOf(node.property), owner };
        const key = lower(node.property);
        return { kind: 'member', name: literalOf(key), owner, items: [key] };
      }
      case 'CallExpression':
      case 'OptionalCallExpression':
      case 'NewExpression': {
        const items = all(node.arguments);
        const required = keyOf(node.callee) === 'require' && literalOf(items[0]);
        if (required) return { kind: 'import', name: '*', type: required };
        return { ...callOf(lower(node.callee)), items };
      }
      case 'ImportExpression':
        return { kind: 'import', name: '*', type: keyOf(node.source) };
      case 'ArrayExpression':
        return { kind: 'list', items: all(node.elements) };
      case 'ObjectExpression': {
        const entries = node.properties.map((it, index): [string, Term] => [
          ('key' in it && keyOf(it.key)) || `...${index}`,
          lower(it.type === 'ObjectProperty' ? it.value : it),
        ]);
        return { kind: 'record', named: new Map(entries) };
      }
      case 'VariableDeclarator':
        if (node.id.type === 'ObjectPattern' && node.init) return destructure(node.id, node.init);
        return { ...parameter(node.id), value: all([node.init])[0] };
      case 'AssignmentExpression': {
        const name = sourceOf(node.left)
          .replace(/^module\.exports$/, 'default')
          .replace(/^(module\.)?exports\./, '');
        return { kind: 'variable', name, owner: lower(node.left), value: lower(node.right) };
      }
      case 'ClassProperty':
        return {
          kind: 'variable',
          name: `this.${keyOf(node.key)}`,
          decorators: all(node.decorators),
          value: all([node.value])[0],
        };
      case 'FunctionDeclaration':
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
      case 'ObjectMethod':
      case 'ClassMethod':
        return routine(node);
      case 'ClassDeclaration':
        return {
          kind: 'class',
          name: node.id?.name,
          decorators: all(node.decorators),
          items: all(node.body.body),
        };
      case 'IfStatement':
      case 'ConditionalExpression':
        return {
          kind: 'condition',
          value: lower(node.test),
          items: all([node.consequent, node.alternate]),
        };
      case 'ReturnStatement':
        return { kind: 'return', value: all([node.argument])[0] };
      case 'ThrowStatement':
        return { kind: 'throw', value: lower(node.argument) };
      default:
        return moduleShape(node) ?? { items: all(childrenOf(node)) };
    }
  }

  function lower(node: Node): Term {
    switch (node.type) {
      case 'TSAsExpression':
      case 'TSSatisfiesExpression':
      case 'TSNonNullExpression':
      case 'ExpressionStatement':
      case 'Decorator':
        return lower(node.expression);
      case 'AwaitExpression':
        return lower(node.argument);
      default:
        return at(node, shapeOf(node));
    }
  }

  return lower(file.program);
}
