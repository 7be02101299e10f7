import type * as t from '@babel/types';
import { append } from '../../collections.js';
import {
  functionType,
  namedType,
  objectType,
  unionType,
  type Callable,
  type Field,
  type Parameter,
  type Type,
} from '../outline/types.js';
import { keyName, spanOf, walk } from './nodes.js';
import type { SourceText } from './source-text.js';

export type Signature =
  | t.Function
  | t.TSDeclareFunction
  | t.TSDeclareMethod
  | t.TSFunctionType
  | t.TSMethodSignature
  | t.TSCallSignatureDeclaration;

export function pathOf(node: t.Node): string[] {
  if (node.type === 'Identifier') return [node.name];
  if (node.type === 'TSQualifiedName') return [...pathOf(node.left), node.right.name];
  if (node.type !== 'MemberExpression' || node.computed) return [];
  const start = pathOf(node.object);
  return start.length > 0 ? [...start, keyName(node.property) ?? ''] : [];
}

const primitives: Partial<Record<t.Node['type'], string>> = {
  StringLiteral: 'string',
  NumericLiteral: 'number',
  UnaryExpression: 'number',
  BooleanLiteral: 'boolean',
  BigIntLiteral: 'bigint',
};

export function primitiveOf(literal: t.Node): string | undefined {
  if (literal.type === 'TemplateLiteral' && literal.expressions.length === 0) return 'string';
  if (literal.type === 'UnaryExpression' && literal.argument.type !== 'NumericLiteral')
    return undefined;
  return primitives[literal.type];
}

export function readAnnotation(
  node: t.Node | null | undefined,
  source: SourceText,
): Type | undefined {
  return node?.type === 'TSTypeAnnotation' ? readType(node.typeAnnotation, source) : undefined;
}

export function readType(node: t.Node, source: SourceText): Type {
  const text = source.of(node).replace(/^\| /, '');

  function all(nodes: t.Node[] = []): Type[] {
    return nodes.map((each) => readType(each, source));
  }

  switch (node.type) {
    case 'TSParenthesizedType':
      return readType(node.typeAnnotation, source);
    case 'TSTypeReference':
      return namedType(pathOf(node.typeName), all(node.typeParameters?.params), text);
    case 'TSExpressionWithTypeArguments':
      return namedType(pathOf(node.expression), all(node.typeParameters?.params), text);
    case 'TSArrayType':
      return namedType(['Array'], all([node.elementType]), text);
    case 'TSUnionType':
      return unionType(all(node.types), text);
    case 'TSFunctionType':
      return functionType([readCallable(node, '', source)], text);
    case 'TSTypeLiteral':
      return readMembers(node.members, text, source);
    case 'TSIntersectionType':
      return intersection(all(node.types), text);
    case 'TSLiteralType': {
      const primitive = primitiveOf(node.literal);
      if (primitive) return { form: 'literal', primitive, ...source.written(node.literal) };
    }
  }
  if (node.type.endsWith('Keyword')) return namedType([text]);
  return { form: 'opaque', ...source.written(node) };
}

function intersection(types: Type[], text: string): Type {
  const fields = types.flatMap((type) => (type.form === 'object' ? type.fields : []));
  const others = types.filter((type) => type.form !== 'object' || type.open);
  const keys = others.map(({ key }) => key).sort();
  if (fields.length === 0) return { form: 'opaque', text, key: keys.join('&') };
  return objectType(fields, others.length > 0, text, keys.join('&'));
}

/** Call signatures are gathered under the name `()`. */
export function readMembers(members: t.TSTypeElement[], text: string, source: SourceText): Type {
  const fields: Field[] = [];
  const methods = new Map<string, (t.TSMethodSignature | t.TSCallSignatureDeclaration)[]>();
  const others: string[] = [];
  for (const member of members) {
    const name = 'key' in member && !member.computed ? keyName(member.key) : undefined;
    if (member.type === 'TSCallSignatureDeclaration') append(methods, '()', member);
    else if (!name) others.push(source.written(member).key);
    else if (member.type === 'TSMethodSignature' && member.kind === 'method')
      append(methods, name, member);
    else {
      const type = readAnnotation(member.typeAnnotation, source);
      const optional = 'optional' in member && member.optional === true;
      fields.push({ name, type, optional, span: spanOf(member) });
    }
  }
  for (const [name, signatures] of methods) {
    const overloads = signatures.map((each) => readCallable(each, name.replace('()', ''), source));
    const optional = signatures.some((each) => 'optional' in each && each.optional);
    const span = signatures[0] && spanOf(signatures[0]);
    fields.push({ name, type: functionType(overloads, overloads[0]?.text ?? ''), optional, span });
  }
  return objectType(fields, others.length > 0, text, others.sort().join(';'));
}

export function readTypeParameters(
  node: t.Node | null | undefined,
): { name: string; optional: boolean }[] {
  if (node?.type !== 'TSTypeParameterDeclaration') return [];
  return node.params.map((each) => ({ name: each.name, optional: Boolean(each.default) }));
}

/** Without types, only the body tells whether it copes with a missing argument. */
function usageOf(name: string, body: t.Node): { read: boolean; guarded: boolean } {
  const usage = { read: false, guarded: false };
  walk(body, (node, ancestors) => {
    if (node.type !== 'Identifier' || (node.name !== name && node.name !== 'arguments')) return;
    const parent = ancestors.at(-1);
    usage.read = true;
    if (node.name !== name || !parent) return;
    const tested = parent.type === 'UnaryExpression' || parent.type === 'BinaryExpression';
    const guard = ancestors.at(tested ? -2 : -1);
    if (guard?.type === 'IfStatement' && rejects(guard.consequent) && tested) return;
    usage.guarded ||= checksPresence(parent, node);
  });
  return usage;
}

function rejects(statement: t.Statement): boolean {
  const first = statement.type === 'BlockStatement' ? statement.body[0] : statement;
  return first?.type === 'ThrowStatement';
}

function checksPresence(parent: t.Node, node: t.Node): boolean {
  switch (parent.type) {
    case 'LogicalExpression':
    case 'AssignmentExpression':
      return parent.left === node;
    case 'IfStatement':
    case 'ConditionalExpression':
      return parent.test === node;
    case 'UnaryExpression':
      return parent.operator === '!' || parent.operator === 'typeof';
    case 'BinaryExpression':
      return parent.right.type === 'NullLiteral' || keyName(parent.right) === 'undefined';
    default:
      return parent.type === 'OptionalMemberExpression' || parent.type === 'OptionalCallExpression';
  }
}

/** Untyped destructuring names the options that are read, and demands none of them. */
function patternType(pattern: t.ObjectPattern, source: SourceText): Type {
  const names = pattern.properties.flatMap((each) => ('key' in each && keyName(each.key)) || []);
  return objectType(
    names.map((name) => ({ name, optional: true })),
    true,
    source.of(pattern),
  );
}

function readParameter(given: t.Node, source: SourceText, body?: t.Node): Parameter {
  const node = given.type === 'TSParameterProperty' ? given.parameter : given;
  const target = node.type === 'AssignmentPattern' ? node.left : node;
  const named = target.type === 'RestElement' ? target.argument : target;
  const annotation = 'typeAnnotation' in target ? target.typeAnnotation : undefined;
  const fallback = node.type === 'AssignmentPattern' ? source.written(node.right) : undefined;
  const rest = target.type === 'RestElement';
  const name =
    named.type === 'Identifier' ? named.name : source.of(named, annotation?.start ?? named.end);
  const usage =
    body && !source.typed && named.type === 'Identifier' ? usageOf(name, body) : undefined;
  const ignored = usage?.read === false;
  const marked = 'optional' in target && target.optional === true;
  const inferred = named.type === 'ObjectPattern' ? patternType(named, source) : undefined;
  return {
    name,
    type: readAnnotation(annotation, source) ?? inferred,
    optional: marked || rest || fallback !== undefined || usage?.guarded === true,
    rest,
    fallback,
    ignored,
  };
}

export function readCallable(node: Signature, name: string, source: SourceText): Callable {
  const given = 'params' in node ? node.params : node.parameters;
  const result = 'params' in node ? node.returnType : node.typeAnnotation;
  const body = 'body' in node ? node.body : undefined;
  const async = 'async' in node && node.async === true;
  const returns = readAnnotation(result, source);
  const generics = node.typeParameters ? source.of(node.typeParameters) : '';
  const list = given.map((each) => source.of(each)).join(', ');
  return {
    text: `${async ? 'async ' : ''}${name}${generics}(${list})${returns ? `: ${returns.text}` : ''}`,
    parameters: given
      .map((each) => readParameter(each, source, body))
      .filter((parameter) => parameter.name !== 'this'),
    returns,
    typeParameters: readTypeParameters(node.typeParameters).map((each) => each.name),
    async: async || asyncByResult(returns, body),
  };
}

/** A plain function may return a promise too; `undefined` when only running it would tell. */
function asyncByResult(returns: Type | undefined, body: t.Node | undefined): boolean | undefined {
  if (returns) return returns.form === 'named' && returns.name === 'Promise' ? true : undefined;
  if (!body) return undefined;
  const results: t.Node[] = body.type === 'BlockStatement' ? [] : [body];
  walk(body, (node) => {
    if (node.type === 'ReturnStatement' && node.argument) results.push(node.argument);
    return !/Function|Method/.test(node.type);
  });
  const plain = /Literal$|^(Object|Array|Binary|Unary)Expression$|^JSX/;
  return results.some((result) => plain.test(result.type)) ? false : undefined;
}
