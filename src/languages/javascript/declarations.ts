import type * as t from '@babel/types';
import { declare, traitsOf, type Declaration, type Outline } from '../outline/outline.js';
import {
  functionType,
  namedType,
  objectType,
  type Field,
  type Parameter,
  type Type,
} from '../outline/types.js';
import { keyName, spanOf } from './nodes.js';
import {
  pathOf,
  primitiveOf,
  readAnnotation,
  readCallable,
  readMembers,
  readType,
  readTypeParameters,
  type Signature,
} from './signatures.js';
import type { SourceText } from './source-text.js';

/** Where a declaration goes, and under what name. */
export interface Site {
  outline: Outline;
  source: SourceText;
  name: string;
  owner?: string;
  /** The node that its doc comment precedes. */
  statement: t.Node;
  visibility?: Declaration['visibility'];
}

type Details = Pick<Declaration, 'kind' | 'signature'> & Partial<Declaration>;

function add(site: Site, node: t.Node, details: Details): Declaration {
  const { outline, source, name, owner, statement } = site;
  const named = ('id' in node && node.id) || ('key' in node && node.key) || node;
  const marked = /@(internal|private)\b/.test(source.docComment(statement));
  return declare(outline, {
    name,
    owner,
    span: spanOf(node),
    line: spanOf(named).line,
    visibility: site.visibility ?? (marked ? 'internal' : 'public'),
    restriction:
      'accessibility' in node && node.accessibility === 'protected' ? 'protected' : undefined,
    doc: source.doc(statement),
    ...details,
  });
}

export function bare(node: t.Node): t.Node {
  const wrapped = /^TS(As|Satisfies|NonNull)Expression$/.test(node.type) && 'expression' in node;
  return wrapped && typeof node.expression === 'object' ? bare(node.expression) : node;
}

function isFunction(node: t.Node): node is t.Function {
  return /^(ArrowFunctionExpression|Function(Expression|Declaration)|ObjectMethod)$/.test(
    node.type,
  );
}

function isComponent({ name, owner, source }: Site, node: Signature): boolean {
  const takesProps = 'params' in node && node.params.length < 2;
  return (
    takesProps &&
    !owner &&
    /^[A-Z]\w*[a-z]/.test(name) &&
    /<\/|\/>/.test(source.text.slice(node.start ?? 0, node.end ?? 0))
  );
}

/** A component is always given props, so what matters is which of them it demands. */
function propsOf(type: Type | undefined, declared: boolean): Parameter {
  return { name: 'props', type: declared ? type : objectType([], false, '{}'), optional: true };
}

export function declareFunction(
  site: Site,
  node: t.Node,
  signature: Signature,
  more: Partial<Declaration> = {},
): void {
  const callable = readCallable(signature, site.name, site.source);
  const doc = site.source.docComment(site.statement);
  if (isComponent(site, signature))
    callable.parameters = [propsOf(callable.parameters[0]?.type, callable.parameters.length > 0)];
  for (const parameter of site.source.typed ? [] : callable.parameters) {
    parameter.optional ||=
      doc.includes(`[${parameter.name}]`) || doc.includes(`[${parameter.name}=`);
  }
  const earlier = site.outline.declarations.get([site.owner, site.name].filter(Boolean).join('.'));
  // Callers see the overloads, and not the implementation that follows them.
  const hidden = 'body' in signature && site.source.typed && Boolean(earlier?.overloads.length);
  const kind = site.owner ? 'method' : 'function';
  add(site, node, { kind, signature: callable.text, overloads: hidden ? [] : [callable], ...more });
}

/** The function inside `memo(…)` or `forwardRef(…)`, with the props that the wrapper states. */
function componentOf(node: t.Node): { render: t.Function; props?: t.Node } | undefined {
  if (isFunction(node)) return { render: node };
  if (node.type !== 'CallExpression' || !node.arguments[0]) return undefined;
  const wrapper = pathOf(node.callee).at(-1);
  if (wrapper !== 'memo' && wrapper !== 'forwardRef') return undefined;
  const inner = componentOf(node.arguments[0]);
  const props = node.typeParameters?.params[wrapper === 'memo' ? 0 : 1];
  if (!inner) return undefined;
  const render = { ...inner.render, params: inner.render.params.slice(0, 1) } as t.Function;
  return { render, props: props ?? inner.props };
}

function objectFields(object: t.ObjectExpression, source: SourceText): Field[] {
  return object.properties.flatMap((property) => {
    if (property.type === 'SpreadElement' || property.computed) return [];
    const name = keyName(property.key) ?? '';
    const value = property.type === 'ObjectMethod' ? property : bare(property.value);
    const callable = isFunction(value) ? readCallable(value, name, source) : undefined;
    return {
      name,
      optional: false,
      type: callable && functionType([callable], callable.text),
      value: primitiveOf(value) ? source.written(value) : undefined,
      span: spanOf(property),
    };
  });
}

function makerOf(value: t.Node | undefined): string[] | undefined {
  if (value?.type === 'AwaitExpression') return makerOf(value.argument);
  const made = value?.type === 'NewExpression' || value?.type === 'CallExpression';
  return made ? pathOf(value.callee) : undefined;
}

/** Declares whatever `given` is: a function, a class or a plain value. */
export function declareValue(site: Site, node: t.Node, given?: t.Node | null, type?: Type): void {
  const { source, name } = site;
  const value = given ? bare(given) : undefined;
  if (value?.type === 'ClassExpression') return declareClass(site, value);
  const component = value && componentOf(value);
  const isComponentType = type?.form === 'named' && /^(FC|FunctionComponent)$/.test(type.name);
  if (component && (!type || isComponentType)) {
    const callable = readCallable(component.render, name, source);
    const stated = isComponentType
      ? type.arguments[0]
      : component.props && readType(component.props, source);
    if (!stated) return declareFunction(site, node, component.render);
    const parameters = [propsOf(stated, true)];
    const signature = `${name}(props: ${stated.text})`;
    add(site, node, { kind: 'function', signature, overloads: [{ ...callable, parameters }] });
    return;
  }

  const literal = value && primitiveOf(value) ? source.written(value) : undefined;
  const object = value?.type === 'ObjectExpression' && !type ? value : undefined;
  const fields = object ? objectFields(object, source) : [];
  add(site, node, {
    kind: component ? 'function' : 'constant',
    signature: `${name}${type ? `: ${type.text}` : ''}${literal ? ` = ${literal.text}` : ''}`,
    // The stated type is what callers see, whatever the function's own parameters.
    overloads: component && type?.form === 'function' ? type.overloads : [],
    type: type ?? (value && literal ? namedType([primitiveOf(value) ?? '']) : undefined),
    value: literal,
    fields,
    traits: traitsOf({ open: object?.properties.length !== fields.length }),
    madeBy: makerOf(value),
  });
}

const lifecycle = /^(ng[A-Z]\w+|component(Did|Will)\w+|shouldComponentUpdate|onModule\w+)$/;
const handlerDecorator = /^(Get|Post|Put|Patch|Delete|All|HostListener|Cron)$/;
const injectedDecorator =
  /^(Injectable|Component|Directive|Pipe|NgModule|Module|Controller|Resolver)$/;

function isDecoratedBy(
  { decorators }: { decorators?: t.Decorator[] | null },
  name: RegExp,
): boolean {
  const makers = decorators?.map(({ expression }) => makerOf(expression) ?? pathOf(expression));
  return makers?.some((path) => name.test(path.at(-1) ?? '')) ?? false;
}

function isHidden(member: { accessibility?: string | null }, name: string): boolean {
  return member.accessibility === 'private' || name.startsWith('#');
}

function parameterFields(constructor: t.ClassMethod, source: SourceText): Field[] {
  const { parameters } = readCallable(constructor, '', source);
  return constructor.params.flatMap((node, index) => {
    const parameter = parameters[index];
    if (node.type !== 'TSParameterProperty' || !parameter) return [];
    const { name, type } = parameter;
    return { name, type, optional: false, hidden: isHidden(node, name) };
  });
}

function readClassMember(site: Site, member: t.ClassBody['body'][number], fields: Field[]): void {
  if (!('key' in member)) return;
  const { source } = site;
  const computed = 'computed' in member && member.computed;
  const name = computed
    ? `[${source.of(member.key).replaceAll('.', ' ')}]`
    : (keyName(member.key) ?? '');
  const hidden = isHidden('accessibility' in member ? member : {}, name);
  const unlisted = name.startsWith('_') ? 'internal' : undefined;
  const inner: Site = {
    ...site,
    name,
    statement: member,
    visibility: hidden ? 'private' : unlisted,
  };
  const traits = traitsOf({
    static: member.static,
    abstract: 'abstract' in member && member.abstract,
    registered: lifecycle.test(name) || isDecoratedBy(member, handlerDecorator),
    override:
      ('override' in member && member.override) ||
      source.text.slice(member.start ?? 0, member.end ?? 0).includes(`super.${name}(`),
    constructor: name === 'constructor',
    property: 'kind' in member && (member.kind === 'get' || member.kind === 'set'),
  });
  if ('params' in member) {
    declareFunction(
      inner,
      member,
      member,
      traits.includes('property')
        ? { traits, overloads: [], type: readAnnotation(member.returnType, source) }
        : { traits },
    );
    if (member.type === 'ClassMethod' && name === 'constructor')
      fields.push(...parameterFields(member, source));
    return;
  }
  const value = member.value ? bare(member.value) : undefined;
  const type = readAnnotation(member.typeAnnotation, source);
  if (value && isFunction(value)) {
    const stated = type && { type, overloads: type.form === 'function' ? type.overloads : [] };
    return declareFunction(inner, member, value, { traits, ...stated });
  }
  const made = value?.type === 'NewExpression' ? namedType(pathOf(value.callee)) : undefined;
  const optional = 'optional' in member && member.optional === true;
  fields.push({
    name,
    type: type ?? made,
    optional,
    hidden: hidden || name.startsWith('_'),
    span: spanOf(member),
  });
}

export function declareClass(site: Site, node: t.Class): void {
  const { source, outline } = site;
  const owner = [site.owner, site.name].filter(Boolean).join('.');
  const fields: Field[] = [];
  const parent = node.superClass && pathOf(node.superClass);
  const interfaces = (node.implements ?? []).map((each) => readType(each, source));
  const heading = source.between(node.id?.end ?? node.body.start, node.body.start);
  const declaration = add(site, node, {
    kind: 'class',
    signature: `class ${site.name}${heading.startsWith('<') ? '' : ' '}${heading}`.trim(),
    fields,
    supertypes: [...(parent?.length ? [namedType(parent)] : []), ...interfaces],
    typeParameters: readTypeParameters(node.typeParameters),
    traits: traitsOf({ abstract: 'abstract' in node && node.abstract, open: parent?.length === 0 }),
  });
  for (const member of node.body.body) readClassMember({ ...site, owner }, member, fields);

  const constructor = outline.declarations.get(`${owner}.constructor`);
  const implicit = parent ? [] : [{ text: 'constructor()', parameters: [], typeParameters: [] }];
  const isCallable =
    constructor?.visibility !== 'private' && !isDecoratedBy(node, injectedDecorator);
  if (isCallable) declaration.overloads = constructor?.overloads ?? implicit;
}

export function declareType(
  site: Site,
  node: t.TSInterfaceDeclaration | t.TSTypeAliasDeclaration | t.TSEnumDeclaration,
): void {
  const { source, name } = site;
  if (node.type === 'TSEnumDeclaration') {
    const fields = node.members.map((member) => ({
      name: keyName(member.id) ?? '',
      optional: false,
      value: member.initializer ? source.written(member.initializer) : undefined,
      span: spanOf(member),
    }));
    add(site, node, { kind: 'type', signature: `enum ${name}`, fields, traits: ['enum'] });
    return;
  }
  const isInterface = node.type === 'TSInterfaceDeclaration';
  const type = isInterface
    ? readMembers(node.body.body, name, source)
    : readType(node.typeAnnotation, source);
  const head = `${name}${node.typeParameters ? source.of(node.typeParameters) : ''}`;
  const supertypes = isInterface ? (node.extends ?? []).map((each) => readType(each, source)) : [];
  const parents = supertypes.map(({ text }) => text).join(', ');
  add(site, node, {
    kind: 'type',
    signature: isInterface
      ? `interface ${head}${parents && ` extends ${parents}`}`
      : `type ${head} = ${type.text}`,
    typeParameters: readTypeParameters(node.typeParameters),
    supertypes,
    ...(type.form === 'object'
      ? {
          fields: type.fields,
          traits: traitsOf({ record: true, interface: isInterface, open: type.open }),
        }
      : { type, traits: ['alias'] }),
  });
}

export function declareNamespace(site: Site, node: t.TSModuleDeclaration): void {
  add(site, node, { kind: 'type', signature: `namespace ${site.name}` });
}
