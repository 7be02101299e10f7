import {
  declare,
  emptyOutline,
  exportVisible,
  traitsOf,
  type Declaration,
  type Outline,
} from '../outline/outline.js';
import type { PlainNode } from '../outline/plain-tree.js';
import {
  namedType,
  type Callable,
  type Field,
  type Parameter,
  type Type,
} from '../outline/types.js';

function readType(node: PlainNode): Type {
  const { type, text, children } = node;
  const [first, second] = children;
  if (type === 'array_type' && first)
    return namedType([second?.raw ?? '[]'], [readType(first)], text);
  if (type === 'generic_type' && first)
    return namedType(first.raw.split('.'), second?.children.map(readType), text);
  if (type === 'annotated_type') return readType(children.at(-1) ?? node);
  return type === 'wildcard'
    ? { form: 'opaque', text, key: text.replace(/\s/g, '') }
    : namedType(text.split('.'));
}

function modifiersOf(node: PlainNode): Set<string> {
  const parts = node.part('modifiers')?.parts ?? [];
  return new Set(
    parts.map((part) =>
      part.type.endsWith('annotation') ? `@${part.field('name')?.raw}` : part.raw,
    ),
  );
}

/** What only its own package can name is no contract. */
function visibilityOf(node: PlainNode): Declaration['visibility'] {
  const modifiers = modifiersOf(node);
  const inInterface =
    /^(interface|annotation_type)_body$/.test(node.parent?.type ?? '') && !modifiers.has('private');
  if (!inInterface && !modifiers.has('public') && !modifiers.has('protected')) return 'private';
  return modifiers.has('@VisibleForTesting') ? 'internal' : 'public';
}

function headOf(node: PlainNode, owner: string | undefined) {
  const name = node.field('name');
  return {
    name: name?.raw ?? '',
    owner,
    span: node.span,
    line: (name ?? node).line,
    visibility: visibilityOf(node),
    restriction: modifiersOf(node).has('protected') ? 'protected' : undefined,
    doc: node.docAbove('/**'),
  };
}

function readParameter(node: PlainNode): Parameter {
  const rest = node.type === 'spread_parameter';
  const stated = node.field('type') ?? node.children.find(({ type }) => type !== 'modifiers');
  const type = stated && readType(stated);
  const dimensions = node.field('dimensions')?.raw;
  return {
    name: (node.field('name') ?? node.part('variable_declarator'))?.raw ?? '',
    type: dimensions && type ? namedType([dimensions], [type], type.text + dimensions) : type,
    optional: rest,
    rest,
  };
}

function typeParametersOf(node: PlainNode): string[] {
  return (
    node
      .field('type_parameters')
      ?.children.map((each) => each.part('type_identifier')?.raw ?? '') ?? []
  );
}

function readCallable(node: PlainNode): Callable {
  const parameters = (node.field('parameters')?.children ?? []).map(readParameter);
  const result = node.field('type');
  const thrown = node.part('throws');
  const list = parameters
    .map(({ name, type, rest }) => `${type?.text}${rest ? '...' : ''} ${name}`)
    .join(', ');
  const unchecked =
    /^(Runtime|Illegal(Argument|State)|UnsupportedOperation|NullPointer|NumberFormat|IndexOutOfBounds|NoSuchElement|Security|UncheckedIO|WebApplication|BadRequest)Exception$|Error$/;
  return {
    text: [result?.text, `${node.field('name')?.raw}(${list})`, thrown?.text]
      .filter(Boolean)
      .join(' '),
    parameters,
    returns: result && readType(result),
    typeParameters: typeParametersOf(node),
    throws: thrown?.children
      .map(({ raw }) => raw.replace(/^.*\./, ''))
      .filter((name) => !unchecked.test(name)),
  };
}

const registering =
  /^@(GET|POST|PUT|PATCH|DELETE|\w+Mapping|Bean|Inject|Autowired|ExceptionHandler|EventListener|Scheduled)$/;

function declareMethod(outline: Outline, node: PlainNode, owner: string): void {
  const modifiers = modifiersOf(node);
  const callable = readCallable(node);
  const isConstructor = node.type === 'constructor_declaration';
  declare(outline, {
    ...headOf(node, owner),
    kind: 'method',
    signature: callable.text,
    overloads: [callable],
    traits: traitsOf({
      constructor: isConstructor,
      static: modifiers.has('static'),
      final: modifiers.has('final') && !modifiers.has('static'),
      abstract: !node.field('body') && !node.field('value') && !modifiers.has('native'),
      override: modifiers.has('@Override'),
      registered: [...modifiers].some((each) => registering.test(each)),
    }),
  });
}

function readFields(outline: Outline, node: PlainNode, owner: string): Field[] {
  const modifiers = modifiersOf(node);
  const stated = node.field('type');
  const type = stated && readType(stated);
  const hidden = visibilityOf(node) === 'private';
  const isConstant =
    node.type === 'constant_declaration' || (modifiers.has('static') && modifiers.has('final'));
  return node.fields('declarator').flatMap((declarator) => {
    const name = declarator.field('name')?.raw ?? '';
    const given = declarator.field('value');
    const value =
      given && /_literal$|^(true|false)$/.test(given.type)
        ? { text: given.text, key: given.text }
        : undefined;
    if (hidden || !isConstant) return { name, type, hidden, optional: true, span: node.span };
    const signature = `${type?.text} ${name}${value ? ` = ${value.text}` : ''}`;
    declare(outline, {
      ...headOf(node, owner),
      name,
      line: declarator.line,
      kind: 'constant',
      signature,
      type,
      value,
    });
    return [];
  });
}

function supertypesOf(node: PlainNode): Type[] {
  const lists = [node.field('interfaces'), node.part('extends_interfaces')].map((each) =>
    each?.part('type_list'),
  );
  return [node.field('superclass'), ...lists].flatMap((list) => list?.children.map(readType) ?? []);
}

/** The ways to construct a class that its declared constructors do not list. */
function impliedConstructors(
  node: PlainNode,
  name: string,
  declared: Declaration | undefined,
): Callable[] {
  if (node.type === 'record_declaration') return [readCallable(node)];
  const isPlain =
    node.type === 'class_declaration' &&
    !declared &&
    !/Constructor|@Data|@Value|@Builder/.test(node.part('modifiers')?.raw ?? '');
  return isPlain ? [{ text: `${name}()`, parameters: [], typeParameters: [] }] : [];
}

function declareType(outline: Outline, node: PlainNode, owner?: string): void {
  const body = node.field('body');
  if (!body || !/^(class|interface|enum|record|annotation_type)_declaration$/.test(node.type))
    return;
  const modifiers = modifiersOf(node);
  const isClass = node.type === 'class_declaration' || node.type === 'record_declaration';
  const head = headOf(node, owner);
  const components = node.field('parameters')?.children.map(readParameter) ?? [];
  const declaration = declare(outline, {
    ...head,
    kind: isClass ? 'class' : 'type',
    signature: node.textBetween(node.part('modifiers')?.end ?? node.start, body.start),
    fields: components.map(({ name, type }) => ({ name, type, optional: true, hidden: true })),
    supertypes: supertypesOf(node),
    typeParameters: typeParametersOf(node).map((name) => ({ name, optional: false })),
    traits: traitsOf({
      abstract: isClass && modifiers.has('abstract'),
      final: modifiers.has('final'),
      enum: node.type === 'enum_declaration',
      interface: node.type === 'interface_declaration',
      // Lombok writes the accessors.
      open:
        /@(Data|Value|Getter|Setter|Builder)\b/.test(node.raw) &&
        node.parent?.raw.includes('lombok'),
    }),
  });

  const members = body.children.flatMap((each) =>
    each.type === 'enum_body_declarations' ? each.children : each,
  );
  for (const member of members) {
    const { type, span } = member;
    if (type === 'enum_constant')
      declaration.fields.push({ name: member.field('name')?.raw ?? '', optional: true, span });
    else if (/^(field|constant)_declaration$/.test(type))
      declaration.fields.push(...readFields(outline, member, declaration.name));
    else if (/^(method|constructor|annotation_type_element)_declaration$/.test(type))
      declareMethod(outline, member, declaration.name);
    else declareType(outline, member, declaration.name);
  }
  const constructor = outline.declarations.get(`${declaration.name}.${head.name}`);
  const isCallable =
    constructor &&
    constructor.visibility !== 'private' &&
    !constructor.traits.includes('registered');
  declaration.overloads = [
    ...impliedConstructors(node, head.name, constructor),
    ...(isCallable ? constructor.overloads : []),
  ];
}

export function readOutline(root: PlainNode): Outline {
  const outline = emptyOutline();
  for (const node of root.children) {
    const name = node.children.find(({ type }) => type.endsWith('identifier'))?.raw ?? '';
    const imported = { specifier: name, names: [], line: node.line };
    if (node.type === 'package_declaration') outline.packageName = name;
    else if (node.type !== 'import_declaration') declareType(outline, node);
    else if (node.part('asterisk')) outline.wildcards.push({ ...imported, exported: false });
    else outline.imports.set(name.replace(/^.*\./, ''), imported);
  }
  exportVisible(outline);
  return outline;
}
