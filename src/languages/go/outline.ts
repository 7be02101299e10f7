import { spell } from '../outline/fingerprints.js';
import {
  declare,
  emptyOutline,
  exportVisible,
  traitsOf,
  type Declaration,
  type Outline,
} from '../outline/outline.js';
import type { PlainNode } from '../outline/plain-tree.js';
import { chainOf } from '../outline/syntax.js';
import {
  functionType,
  namedType,
  type Callable,
  type Field,
  type Parameter,
  type Type,
} from '../outline/types.js';
import { syntax } from './expressions.js';

const synonyms: Record<string, string> = { byte: 'uint8', rune: 'int32' };
const constructors: Record<string, string> = {
  pointer_type: '*',
  slice_type: '[]',
  map_type: 'map',
};

function readType(node: PlainNode): Type {
  const { type, text, children } = node;
  const constructor = constructors[type];
  if (constructor) return namedType([constructor], children.map(readType), text);
  if (type === 'type_identifier' || type === 'qualified_type')
    return namedType((synonyms[text] ?? text).split('.'), [], text);
  if (type === 'interface_type' && children.length === 0) return namedType(['any'], [], text);
  if (type === 'function_type') return functionType([readCallable(node)], text);
  if (type === 'generic_type') {
    return namedType(
      chainOf(syntax, node),
      node.field('type_arguments')?.children.map(readType),
      text,
    );
  }
  const wraps = /^(parenthesized_type|type_elem)$/.test(type) && children.length === 1;
  return wraps && children[0]
    ? readType(children[0])
    : { form: 'opaque', text, key: spell(syntax, node) };
}

function readParameters(list: PlainNode | undefined): Parameter[] {
  return (list?.children ?? []).flatMap((node) => {
    const stated = node.field('type');
    const type = stated && readType(stated);
    const rest = node.type === 'variadic_parameter_declaration';
    const names = node.fields('name').map(({ raw }) => raw);
    return (names.length > 0 ? names : [node.text]).map((name) => ({
      name,
      type,
      optional: rest,
      rest,
    }));
  });
}

/** Results are one type, a tuple unless there is exactly one. */
function readResults(result: PlainNode | undefined): Type {
  if (result && result.type !== 'parameter_list') return readType(result);
  const types = readParameters(result).flatMap(({ type }) => type ?? []);
  if (types.length === 1 && types[0]) return types[0];
  return namedType(['()'], types, `(${types.map(({ text }) => text).join(', ')})`);
}

function typeParametersOf(node: PlainNode): string[] {
  return (node.field('type_parameters')?.children ?? []).flatMap((each) =>
    each.fields('name').map(({ raw }) => raw),
  );
}

function readCallable(node: PlainNode): Callable {
  return {
    text: node.textBetween(
      (node.field('name') ?? node).start,
      node.field('body')?.start ?? node.end,
    ),
    parameters: readParameters(node.field('parameters')),
    returns: readResults(node.field('result')),
    typeParameters: typeParametersOf(node),
  };
}

function visibilityOf(name: string): Declaration['visibility'] {
  return /^\p{Lu}/u.test(name) ? 'public' : 'private';
}

function headOf(node: PlainNode, name = node.field('name')?.raw ?? '') {
  // The comment of a lone declaration stands above its keyword.
  const isAlone = node.parent?.type.endsWith('_declaration') && node.parent.children.length === 1;
  const doc = node.docAbove('//') ?? (isAlone ? node.parent?.docAbove('//') : undefined);
  return { name, span: node.span, visibility: visibilityOf(name), doc };
}

function declareFunction(outline: Outline, node: PlainNode, interfaceName?: string): void {
  const callable = readCallable(node);
  const owner = interfaceName ?? node.field('receiver')?.descendants('type_identifier')[0]?.raw;
  declare(outline, {
    ...headOf(node),
    owner,
    kind: owner ? 'method' : 'function',
    signature: callable.text,
    overloads: [callable],
    traits: traitsOf({ abstract: interfaceName }),
  });
}

function structFields(struct: PlainNode): Field[] {
  return (struct.part('field_declaration_list')?.children ?? []).flatMap((node) => {
    const [stated, tag] = [node.field('type'), node.field('tag')];
    const type = stated && readType(stated);
    const value = tag && { text: tag.raw.slice(1, -1), key: tag.raw };
    return node.fields('name').map(({ raw }) => ({
      name: raw,
      type,
      value,
      optional: true,
      hidden: visibilityOf(raw) === 'private',
      span: node.span,
    }));
  });
}

function embeddedIn(definition: PlainNode): Type[] {
  if (definition.type === 'interface_type')
    return definition.children.filter(({ type }) => type === 'type_elem').map(readType);
  const members = definition.part('field_declaration_list')?.children ?? [];
  return members.flatMap((member) =>
    member.field('name') ? [] : member.fields('type').map(readType),
  );
}

function declareType(outline: Outline, node: PlainNode): void {
  const definition = node.field('type') ?? node;
  const [isStruct, isInterface] = [
    definition.type === 'struct_type',
    definition.type === 'interface_type',
  ];
  const head = node.textBetween(node.start, definition.start);
  const { name } = declare(outline, {
    ...headOf(node),
    kind: 'type',
    signature: `type ${head} ${isStruct || isInterface ? definition.parts[0]?.raw : definition.text}`,
    fields: isStruct ? structFields(definition) : [],
    supertypes: embeddedIn(definition),
    type: isStruct || isInterface ? undefined : readType(definition),
    typeParameters: typeParametersOf(node).map((each) => ({ name: each, optional: false })),
    traits: traitsOf({ alias: node.type === 'type_alias', interface: isInterface }),
  });
  for (const method of isInterface ? definition.children : []) {
    if (method.type === 'method_elem') declareFunction(outline, method, name);
  }
}

function declareValues(outline: Outline, group: PlainNode): void {
  let model: PlainNode | undefined;
  for (const [position, node] of (group.part('var_spec_list') ?? group).children.entries()) {
    // A constant with no value repeats the one above it.
    if (node.field('value') || node.type === 'var_spec') model = node;
    const stated = model?.field('type');
    for (const [index, { raw: name }] of node.fields('name').entries()) {
      const value = model?.field('value')?.children[index];
      const text = value?.raw === 'iota' ? String(position) : value?.text;
      const isLiteral =
        value && /^(iota|true|false)$|(string|int|float|rune)_literal$/.test(value.type);
      if (name === '_') continue;
      declare(outline, {
        ...headOf(node, name),
        kind: 'constant',
        signature: `${name}${stated ? ` ${stated.text}` : ''}${isLiteral ? ` = ${text}` : ''}`,
        type: stated && readType(stated),
        value: isLiteral && text ? { text, key: text } : undefined,
        madeBy: value && chainOf(syntax, value),
      });
    }
  }
}

function readImport(outline: Outline, node: PlainNode): void {
  const specifier = node.field('path')?.raw.slice(1, -1) ?? '';
  const implied = specifier.replace(/[/.]v\d+$/, '').replace(/^.*[/-]/, '');
  const local = node.field('name')?.raw ?? implied;
  const imported = { specifier, names: [], line: node.line };
  if (local === '.') outline.wildcards.push({ ...imported, exported: false });
  else outline.imports.set(local, imported);
}

export function readOutline(root: PlainNode): Outline {
  const outline = emptyOutline();
  for (const node of root.children) {
    if (node.type === 'package_clause') outline.packageName = node.children[0]?.raw;
    if (node.type === 'import_declaration')
      for (const each of node.descendants('import_spec')) readImport(outline, each);
    if (node.type === 'function_declaration' || node.type === 'method_declaration')
      declareFunction(outline, node);
    if (node.type === 'type_declaration')
      for (const each of node.children) declareType(outline, each);
    if (node.type === 'const_declaration' || node.type === 'var_declaration')
      declareValues(outline, node);
  }
  exportVisible(outline);
  return outline;
}
