import {
  declare,
  emptyOutline,
  exportVisible,
  traitsOf,
  type Declaration,
  type Outline,
  type Span,
} from '../outline/outline.js';
import type { PlainNode } from '../outline/plain-tree.js';
import { namedType, objectType, type Field, type Type } from '../outline/types.js';
import { attributeOf, isOnlyForTests, itemsOf, type Item } from './attributes.js';
import { readCallable, readType, typeParametersOf } from './signatures.js';

type Visibility = Declaration['visibility'];

/** What the block around an item settles for it. */
interface Context {
  outline: Outline;
  owner?: string;
  /** The members of a trait, and of its implementations, have no modifier of their own. */
  visibility?: Visibility;
  implementsTrait?: boolean;
  /** Inside an inline module that is not public. */
  confined?: boolean;
}

function visibilityOf(
  item: Item,
  context: Pick<Context, 'visibility' | 'confined'> = {},
): Visibility {
  const modifier = item.node.part('visibility_modifier')?.raw;
  const stated = modifier === 'pub' ? 'public' : 'internal';
  const visibility =
    context.visibility ?? (modifier && modifier !== 'pub(self)' ? stated : 'private');
  const hidden = context.confined || attributeOf(item, /^doc\(hidden\)/);
  return hidden && visibility === 'public' ? 'internal' : visibility;
}

function spanOf({ node, attributes: [first = node] }: Item): Span {
  return { ...node.span, start: first.start, line: first.line };
}

function headOf(item: Item, context: Context) {
  const { node, attributes } = item;
  const first = attributes[0] ?? node;
  return {
    name: node.field('name')?.raw ?? '',
    owner: context.owner,
    span: spanOf(item),
    line: node.line,
    visibility: visibilityOf(item, context),
    restriction: node.part('visibility_modifier')?.raw.match(/^pub\(.*/)?.[0],
    doc: first.docAbove('///') ?? node.docAbove('///'),
  };
}

function declareFunction(item: Item, context: Context): void {
  const { owner, outline } = context;
  const callable = readCallable(item.node, owner);
  declare(outline, {
    ...headOf(item, context),
    kind: owner ? 'method' : 'function',
    signature: callable.text,
    overloads: [callable],
    traits: traitsOf({
      abstract: owner && !item.node.field('body'),
      override: context.implementsTrait,
      static: owner && !callable.receiver,
    }),
  });
}

/** In a public struct, a field that only the crate can see is hidden too. */
function isHidden(field: Item): boolean {
  const isOwnerPublic = field.node.parent?.parent?.part('visibility_modifier')?.raw === 'pub';
  return isOwnerPublic ? visibilityOf(field) !== 'public' : visibilityOf(field) === 'private';
}

function fieldsOf(body: PlainNode | undefined, inVariant: boolean): Field[] {
  if (body?.type === 'ordered_field_declaration_list') {
    return body.fields('type').map((node, index) => {
      const isOpen = body.children[body.children.indexOf(node) - 1]?.type === 'visibility_modifier';
      return {
        name: String(index),
        type: readType(node),
        optional: false,
        hidden: !isOpen && !inVariant,
      };
    });
  }
  return itemsOf(body).map((item) => {
    const { node } = item;
    const stated = node.field('type');
    return {
      name: node.field('name')?.raw ?? '',
      type: node.type === 'enum_variant' ? payloadOf(node) : stated && readType(stated),
      optional: false,
      hidden: !inVariant && node.type !== 'enum_variant' && isHidden(item),
      span: spanOf(item),
    };
  });
}

function payloadOf(variant: PlainNode): Type {
  const body = variant.field('body');
  const fields = fieldsOf(body, true);
  if (body?.type === 'field_declaration_list') return objectType(fields, false, body.text);
  return namedType(
    ['()'],
    fields.flatMap(({ type }) => type ?? []),
    body?.text ?? '()',
  );
}

function derivedBy({ attributes }: Item): Type[] {
  const lists = attributes.flatMap(
    ({ text }) => /\bderive\(([^)]*)\)/.exec(text)?.[1]?.split(',') ?? [],
  );
  return lists
    .filter((name) => name.trim() !== '')
    .map((name) => namedType(name.trim().split('::')));
}

function declareType(item: Item, context: Context): void {
  const { node } = item;
  const [isTrait, isEnum] = [node.type === 'trait_item', node.type === 'enum_item'];
  const fields = isTrait ? [] : fieldsOf(node.field('body'), false);
  const head = headOf(item, context);
  const aliased = node.type === 'type_item' ? node.field('type') : undefined;
  const isClosed = attributeOf(item, /^non_exhaustive/) !== undefined;
  const start = node.part('visibility_modifier')?.end ?? node.start;
  const bounds = node.field('bounds')?.children.filter(({ type }) => type !== 'lifetime') ?? [];
  declare(context.outline, {
    ...head,
    kind: 'type',
    signature: node.textBetween(start, node.field('body')?.start ?? node.end).replace(/;$/, ''),
    fields,
    type: aliased && readType(aliased),
    supertypes: [...derivedBy(item), ...bounds.map((each) => readType(each))],
    typeParameters: typeParametersOf(node),
    traits: traitsOf({
      alias: aliased,
      enum: isEnum,
      interface: isTrait,
      abstract: node.type === 'associated_type',
      override: context.implementsTrait,
      exhaustive:
        !isTrait && !isClosed && fields.length > 0 && fields.every(({ hidden }) => !hidden),
    }),
  });
  if (isTrait)
    readItems(node.field('body'), { ...context, owner: head.name, visibility: head.visibility });
}

function declareConstant(item: Item, context: Context): void {
  const [stated, value] = [item.node.field('type'), item.node.field('value')];
  const literal = value?.type.endsWith('_literal')
    ? { text: value.text, key: value.text }
    : undefined;
  const head = headOf(item, context);
  declare(context.outline, {
    ...head,
    kind: 'constant',
    signature: `${head.name}: ${stated?.text}${literal ? ` = ${literal.text}` : ''}`,
    type: stated && readType(stated, context.owner),
    value: literal,
    traits: traitsOf({ abstract: context.owner && !value, override: context.implementsTrait }),
  });
}

/** Each path that a `use` tree spells out, with the name that it binds. */
function pathsOf(
  node: PlainNode | undefined,
  prefix: string[],
): { path: string[]; local: string; line: number }[] {
  if (!node) return [];
  if (node.type === 'use_list') return node.children.flatMap((each) => pathsOf(each, prefix));
  if (node.type === 'scoped_use_list')
    return pathsOf(node.field('list'), [
      ...prefix,
      ...(node.field('path')?.text.split('::') ?? []),
    ]);
  const written =
    (node.type === 'use_as_clause' ? node.field('path') : node)?.text.split('::') ?? [];
  const path = [...prefix, ...written].filter(
    (name, index) => name !== '' && (name !== 'self' || index === 0),
  );
  return [{ path, local: node.field('alias')?.raw ?? path.at(-1) ?? '', line: node.line }];
}

function readUse(item: Item, outline: Outline, inline: boolean): void {
  const exported = !inline && visibilityOf(item) !== 'private';
  for (const { path, local, line } of pathsOf(item.node.field('argument'), [])) {
    // In an inline module, `super` is this file.
    const [specifier = '', ...names] = inline && path[0] === 'super' ? path.slice(1) : path;
    if (specifier === '*' || (names.length === 0 && specifier === local && inline)) continue;
    if (local === '*')
      outline.wildcards.push({ specifier, names: names.slice(0, -1), line, exported });
    else if (!outline.imports.has(local) || exported)
      outline.imports.set(local, { specifier, names, line });
    if (exported && local !== '*') outline.exports.set(local, local);
    if (exported && visibilityOf(item) === 'public') outline.listed?.add(local);
  }
}

function readModule(item: Item, context: Context): void {
  const { outline } = context;
  const name = item.node.field('name')?.raw ?? '';
  const body = item.node.field('body');
  const isPublic = visibilityOf(item) === 'public';
  // The items of an inline module are taken as the file's own.
  const specifier = body ? 'self' : `self::${name}`;
  if (!outline.imports.has(name))
    outline.imports.set(name, { specifier, names: [], line: item.node.line });
  if (visibilityOf(item) !== 'private' && !body) outline.exports.set(name, name);
  if (isPublic && !body) outline.listed?.add(name);
  if (body) readItems(body, { outline, confined: context.confined || !isPublic });
}

function readImplementation(node: PlainNode, context: Context): void {
  const [target, trait] = [node.field('type'), node.field('trait')].map(
    (each) => each && readType(each),
  );
  const inner =
    target?.form === 'named' && target.name.startsWith('&') ? target.arguments[0] : target;
  const owner = inner?.form === 'named' ? inner.name : (inner?.text.replaceAll('.', '') ?? '');
  const visibility = trait ? 'public' : undefined;
  readItems(node.field('body'), {
    ...context,
    owner,
    visibility,
    implementsTrait: trait !== undefined,
  });
  if (trait) context.outline.declarations.get(owner)?.supertypes.push(trait);
}

function readItems(list: PlainNode | undefined, context: Context): void {
  const items = itemsOf(list).filter((item) => !isOnlyForTests(item));
  for (const item of items) {
    const { type } = item.node;
    if (/^function_(signature_)?item$/.test(type)) declareFunction(item, context);
    else if (/^(struct|enum|union|trait|type)_item$|^associated_type$/.test(type))
      declareType(item, context);
    else if (type === 'const_item' || type === 'static_item') declareConstant(item, context);
    else if (type === 'mod_item') readModule(item, context);
  }
  // After the types, which may stand below their implementations.
  for (const { node } of items) if (node.type === 'impl_item') readImplementation(node, context);
}

function readUses(list: PlainNode, outline: Outline, inline: boolean): void {
  for (const item of itemsOf(list)) {
    const { type, children } = item.node;
    if (type === 'use_declaration') readUse(item, outline, inline);
    else if (children.length > 0 && item.node.raw.includes('use '))
      readUses(item.node, outline, inline || type === 'mod_item');
  }
}

export function readOutline(root: PlainNode): Outline {
  const outline: Outline = { ...emptyOutline(), listed: new Set() };
  readItems(root, { outline });
  readUses(root, outline, false);
  exportVisible(outline);
  for (const { name, visibility } of outline.declarations.values())
    if (visibility === 'public') outline.listed?.add(name);
  // A macro at the top of a file may declare anything.
  outline.open = root.children.some(
    ({ type, children }) =>
      type === 'macro_invocation' ||
      (type === 'expression_statement' && children[0]?.type === 'macro_invocation'),
  );
  return outline;
}
