import { spell } from '../outline/fingerprints.js';
import type { PlainNode } from '../outline/plain-tree.js';
import { namedType, type Callable, type Type } from '../outline/types.js';
import { syntax } from './expressions.js';

/** Lifetimes are left out: they seldom change what a caller writes. `Self` is read as `owner`. */
export function readType(node: PlainNode, owner?: string): Type {
  const { type, text } = node;

  function applied(path: string[], nodes: readonly PlainNode[] = []): Type {
    const given = nodes.filter((each) => each.type !== 'lifetime');
    const types = given.map((each) => readType(each, owner));
    return namedType(path, types, text);
  }

  switch (type) {
    case 'type_identifier':
    case 'primitive_type':
    case 'scoped_type_identifier':
      return applied(text === 'Self' && owner ? [owner] : text.split('::'));
    case 'generic_type':
      return applied(
        node.field('type')?.text.split('::') ?? [],
        node.field('type_arguments')?.children,
      );
    case 'reference_type':
      return applied([node.part('mutable_specifier') ? '&mut' : '&'], node.fields('type'));
    case 'array_type':
      return applied([`[${node.field('length')?.text ?? ''}]`], node.fields('element'));
    case 'tuple_type':
    case 'unit_type':
      return applied(['()'], node.children);
    default:
      return { form: 'opaque', text, key: spell(syntax, node) };
  }
}

export function typeParametersOf(node: PlainNode): { name: string; optional: boolean }[] {
  const parameters = node.field('type_parameters')?.children ?? [];
  return parameters
    .filter(({ type }) => !type.startsWith('lifetime'))
    .map((each) => ({
      name: (each.field('name') ?? each).raw,
      optional: each.field('default_type') !== undefined,
    }));
}

function receiverOf(node: PlainNode | undefined): Callable['receiver'] {
  if (!node) return undefined;
  const text = node.text.replace(/^mut /, '');
  const borrowed = text.includes('&mut') ? 1 : 0;
  return { text, demand: text.includes('&') ? borrowed : 2 };
}

export function readCallable(node: PlainNode, owner?: string): Callable {
  const given =
    node.field('parameters')?.children.filter(({ type }) => type.endsWith('parameter')) ?? [];
  const self = given.find(
    (each) => each.type === 'self_parameter' || each.field('pattern')?.raw === 'self',
  );
  const result = node.field('return_type');
  const async = node.part('function_modifiers')?.part('async') !== undefined;
  const signature = node.textBetween(
    node.field('name')?.start ?? node.start,
    (result ?? node.field('parameters') ?? node).end,
  );
  return {
    text: `${async ? 'async ' : ''}${signature}`,
    parameters: given
      .filter((each) => each !== self)
      .map((each) => {
        const type = each.field('type');
        return {
          name: each.field('pattern')?.text ?? '',
          type: type && readType(type, owner),
          optional: false,
        };
      }),
    returns: result ? readType(result, owner) : namedType(['()']),
    typeParameters: typeParametersOf(node).map(({ name }) => name),
    // A function that returns a future is awaited just the same.
    async: async || (result?.raw.includes('Future') ? undefined : false),
    receiver: receiverOf(self),
  };
}
