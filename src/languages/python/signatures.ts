import { spell } from '../outline/fingerprints.js';
import type { PlainNode } from '../outline/plain-tree.js';
import { chainOf } from '../outline/syntax.js';
import {
  namedType,
  unionType,
  type Callable,
  type Parameter,
  type Type,
} from '../outline/types.js';
import { stringOf, syntax } from './expressions.js';

export function written(node: PlainNode): { text: string; key: string } {
  return { text: node.text, key: spell(syntax, node) };
}

const primitives: Record<string, string> = {
  string: 'str',
  integer: 'int',
  float: 'float',
  true: 'bool',
  false: 'bool',
};

export function literalType(node: PlainNode): Type | undefined {
  const primitive = primitives[node.type];
  return primitive ? { form: 'literal', primitive, ...written(node) } : undefined;
}

function applied(path: string[], given: PlainNode[], text: string): Type {
  const name = path.at(-1) ?? '';
  if (name === 'Literal') {
    const values = given.map((each) => (each.type === 'type' && each.children[0]) || each);
    return unionType(
      values.map((each) => literalType(each) ?? readType(each)),
      text,
    );
  }
  const types = given.map(readType);
  if (name === 'Union') return unionType(types, text);
  if (name === 'Optional') return unionType([...types, namedType(['None'])], text);
  if (/^(Annotated|Final|ClassVar|Required|NotRequired)$/.test(name) && types[0]) return types[0];
  return namedType(modern(path), types, text);
}

/** `typing.List` is `list`. */
function modern(path: string[]): string[] {
  const name = path.at(-1) ?? '';
  return /^(List|Dict|Set|Tuple|Type|FrozenSet)$/.test(name) ? [name.toLowerCase()] : path;
}

export function readType(node: PlainNode): Type {
  const { text } = node;
  const [first, ...rest] = node.children;
  switch (node.type) {
    case 'type':
    case 'parenthesized_expression':
      if (first) return readType(first);
      break;
    case 'none':
    case 'identifier':
    case 'attribute':
      return namedType(modern(text.split('.')), [], text);
    case 'string': {
      const quoted = stringOf(node) ?? '';
      if (/^[\w.]+$/.test(quoted)) return namedType(quoted.split('.'));
      break;
    }
    case 'union_type':
    case 'binary_operator':
      return unionType(node.children.map(readType), text);
    case 'generic_type':
    case 'subscript': {
      const given = rest[0]?.type === 'type_parameter' ? rest[0].children : rest;
      if (first) return applied(chainOf(syntax, first), given, text);
    }
  }
  return { form: 'opaque', ...written(node) };
}

function readParameters(list: PlainNode | undefined): Parameter[] {
  const parameters: Parameter[] = [];
  let passing: Parameter['passing'] = 'either';
  for (const node of list?.children ?? []) {
    if (node.type === 'positional_separator')
      for (const each of parameters) each.passing = undefined;
    if (node.type === 'keyword_separator') passing = 'name';
    if (node.type.endsWith('_separator')) continue;

    const target = (node.type.endsWith('parameter') && node.children[0]) || node;
    const [type, value] = [node.field('type'), node.field('value')];
    const rest = target.type.endsWith('splat_pattern');
    if (rest) passing = 'name';
    const byPosition = target.type === 'list_splat_pattern' || /^__(?!.*__$)/.test(target.raw);
    parameters.push({
      name: target.raw,
      type: type && readType(type),
      optional: rest || value !== undefined,
      rest,
      passing: byPosition ? undefined : passing,
      fallback: value && written(value),
    });
  }
  return parameters;
}

/** `bound` methods get their first argument from the object. */
export function readCallable(node: PlainNode, bound: boolean): Callable {
  const parameters = readParameters(node.field('parameters'));
  const returns = node.field('return_type');
  const name = node.field('name');
  const end = (returns ?? node.field('parameters'))?.end ?? node.end;
  const async = node.part('async') !== undefined;
  // The language calls operator methods by position, whatever their parameters are named.
  if (/^__(?!init__|call__|new__)\w+__$/.test(name?.raw ?? '')) {
    for (const each of parameters) if (each.passing === 'either') each.passing = undefined;
  }
  return {
    text: `${async ? 'async ' : ''}${node.textBetween(name?.start ?? node.start, end)}`,
    parameters: bound && !parameters[0]?.rest ? parameters.slice(1) : parameters,
    returns: returns && readType(returns),
    typeParameters:
      node.field('type_parameters')?.children.map(({ raw }) => raw.split(':')[0] ?? '') ?? [],
    async,
  };
}
