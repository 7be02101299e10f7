import { nameOf } from '../../text/paths.js';
import { firstSentence } from '../outline/comments.js';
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
import { namedType, type Field } from '../outline/types.js';
import { stringOf, syntax } from './expressions.js';
import { literalType, readCallable, readType, written } from './signatures.js';

const compound = /^(if|try|with)_statement$|^(elif|else|except|finally)_clause$|^block$/;

/** The statements of a block, with those under `if` and `try`, which declare names all the same. */
function statementsOf(block: PlainNode | undefined): PlainNode[] {
  return (block?.children ?? []).flatMap((node) => {
    if (!compound.test(node.type))
      return node.type === 'expression_statement' ? node.children : node;
    return node.field('condition')?.raw.includes('__main__') ? [] : statementsOf(node);
  });
}

function visibilityOf(name: string): Declaration['visibility'] {
  return name.startsWith('_') && !/^__\w+__$/.test(name) ? 'private' : 'public';
}

function docOf(definition: PlainNode): string | undefined {
  const first = definition.field('body')?.children[0];
  const string = first?.type === 'expression_statement' ? first.children[0] : undefined;
  return firstSentence(((string && stringOf(string)) ?? '').split('\n'));
}

function decoratorsOf(statement: PlainNode): string[] {
  return statement.children.flatMap(({ type, children: [expression] }) =>
    type === 'decorator' && expression ? (chainOf(syntax, expression).at(-1) ?? '') : [],
  );
}

const registering =
  /^(route|get|post|put|patch|delete|head|options|websocket|command|group|fixture|errorhandler|exception_handler|middleware|on_event|(field_|model_|root_)?validator|receiver|register)$/;
const everyObjectHas =
  /^__(repr|str|eq|ne|hash|init_subclass|setattr|delattr|del|new|post_init|format)__$/;

function declareFunction(outline: Outline, statement: PlainNode, owner?: string): void {
  const node = statement.field('definition') ?? statement;
  const name = node.field('name')?.raw ?? '';
  const decorators = decoratorsOf(statement);
  const callable = readCallable(node, owner !== undefined && !decorators.includes('staticmethod'));
  const property = decorators.some((each) => /property$|^(setter|deleter)$/.test(each));
  const overloaded = outline.declarations.has(owner ? `${owner}.${name}` : name);
  const declaration = declare(outline, {
    name,
    owner,
    kind: owner ? 'method' : 'function',
    span: statement.span,
    line: node.line,
    visibility: visibilityOf(name),
    signature: callable.text,
    doc: docOf(node),
    overloads: property ? [] : [callable],
    type: property ? callable.returns : undefined,
    traits: traitsOf({
      property,
      constructor: name === '__init__',
      static: decorators.includes('staticmethod') || decorators.includes('classmethod'),
      abstract: decorators.includes('abstractmethod'),
      override:
        decorators.includes('override') ||
        everyObjectHas.test(name) ||
        node.raw.includes(`super().${name}(`),
      registered: decorators.some((each) => registering.test(each)),
    }),
  });
  // The last definition is the one that runs.
  if (overloaded && !property)
    Object.assign(declaration, { overloads: [callable], signature: callable.text });
}

/** `Field(max_length=3)` describes a field without giving it a default. */
function hasDefault(value: PlainNode | undefined): boolean {
  if (value?.type !== 'call' || !/^(field|Field|ib)$/.test(chainOf(syntax, value).at(-1) ?? ''))
    return value !== undefined;
  return (value.field('arguments')?.children ?? []).some((each) =>
    each.type === 'keyword_argument'
      ? /^(default|factory|init)/.test(each.raw)
      : each.type !== 'ellipsis',
  );
}

function classField(node: PlainNode): Field[] {
  const [left, type, value] = [node.field('left'), node.field('type'), node.field('right')];
  if (node.type !== 'assignment' || left?.type !== 'identifier') return [];
  const field = {
    name: left.raw,
    type: type && readType(type),
    optional: hasDefault(value) || /\b(NotRequired|ClassVar)\b/.test(type?.raw ?? ''),
    hidden: left.raw.startsWith('_') || left.raw === 'model_config',
    value: value && literalType(value) && written(value),
  };
  return [{ ...field, span: node.span }];
}

/** The attributes that methods set on `self`. */
function instanceFields(body: PlainNode, constructor: Declaration | undefined): Field[] {
  return body.descendants('assignment').flatMap((node) => {
    const name = /^self\.(\w+)$/.exec(node.field('left')?.raw ?? '')?.[1];
    if (!name) return [];
    const [stated, value] = [node.field('type'), node.field('right')];
    const given = constructor?.overloads[0]?.parameters.find((each) => each.name === value?.raw);
    const made = value?.type === 'call' ? namedType(chainOf(syntax, value)) : undefined;
    return {
      name,
      type: stated ? readType(stated) : (given?.type ?? made),
      optional: true,
      hidden: true,
    };
  });
}

function declareClass(outline: Outline, statement: PlainNode, owner?: string): void {
  const node = statement.field('definition') ?? statement;
  const name = node.field('name')?.raw ?? '';
  const body = node.field('body') ?? node;
  const parents = node.field('superclasses');
  const supertypes = (parents?.children ?? [])
    .filter(({ type, raw }) => type !== 'keyword_argument' && raw !== 'object')
    .map(readType);
  const bases = supertypes.map((type) => (type.form === 'named' ? type.name : '')).join(' ');
  const isDataclass = decoratorsOf(statement).some((each) =>
    /^(dataclass|define|frozen)$/.test(each),
  );
  const members = statementsOf(body);
  const fields = members.flatMap(classField);
  if (/\btotal\s*=\s*False/.test(parents?.raw ?? ''))
    for (const field of fields) field.optional = true;
  const declaration = declare(outline, {
    name,
    owner,
    kind: 'class',
    span: statement.span,
    line: node.line,
    visibility: owner && /^(Meta|Config)$/.test(name) ? 'private' : visibilityOf(name),
    signature: `class ${name}${parents?.children.length ? parents.text : ''}`,
    doc: docOf(node),
    fields,
    supertypes,
    traits: traitsOf({
      enum: /(Enum|Flag)\b/.test(bases),
      record: isDataclass || /\b(BaseModel|SQLModel|TypedDict|NamedTuple|Struct)\b/.test(bases),
      positional:
        (isDataclass || /\bNamedTuple\b/.test(bases)) && !/kw_only|KW_ONLY/.test(statement.raw),
      open: /def __getattr(ibute)?__/.test(body.raw),
    }),
  });
  for (const member of members) declareDefinition(outline, member, declaration.name);

  const constructor = outline.declarations.get(`${declaration.name}.__init__`);
  const plain = supertypes.length === 0 && statement === node;
  const implicit = plain ? [{ text: '__init__(self)', parameters: [], typeParameters: [] }] : [];
  declaration.overloads = constructor?.overloads ?? implicit;
  for (const field of instanceFields(body, constructor)) {
    if (!fields.some((each) => each.name === field.name)) fields.push(field);
  }
}

function declareDefinition(outline: Outline, statement: PlainNode, owner?: string): void {
  const { type } = statement.field('definition') ?? statement;
  if (type === 'function_definition') declareFunction(outline, statement, owner);
  if (type === 'class_definition') declareClass(outline, statement, owner);
}

function declareVariable(outline: Outline, node: PlainNode): void {
  const [left, stated, value] = [node.field('left'), node.field('type'), node.field('right')];
  const name = left?.raw ?? '';
  const { span } = node;
  for (const { raw } of left && /^(pattern_list|tuple_pattern)$/.test(left.type)
    ? left.children
    : []) {
    const visibility = visibilityOf(raw);
    declare(outline, { name: raw, kind: 'constant', span, signature: raw, visibility });
  }
  if (!/^[\p{L}\d_]+$/u.test(name) || outline.imports.has(name)) return;
  const madeBy = value?.type === 'call' ? chainOf(syntax, value) : undefined;
  const isTypeVariable = /^(TypeVar|ParamSpec|getLogger|get_logger)$/.test(madeBy?.at(-1) ?? '');
  const head = { name, span, visibility: isTypeVariable ? 'private' : visibilityOf(name) } as const;
  const looksLikeType =
    /^[A-Z]\w*[a-z]/.test(name) && /^(subscript|binary_operator)$/.test(value?.type ?? '');
  const isAlias = node.type === 'type_alias_statement' || stated?.raw.endsWith('TypeAlias');
  if (value && (looksLikeType || isAlias)) {
    const type = readType(value);
    declare(outline, { ...head, kind: 'type', signature: node.text, type, traits: ['alias'] });
    return;
  }
  const literal = value && literalType(value) && written(value);
  declare(outline, {
    ...head,
    kind: 'constant',
    signature: `${name}${stated ? `: ${stated.text}` : ''}${literal ? ` = ${literal.text}` : ''}`,
    type: stated && readType(stated),
    value: literal,
    madeBy,
    // `old_name = new_name` may stand for anything.
    traits: traitsOf({ open: !literal }),
  });
}

function readImport(
  outline: Outline,
  node: PlainNode,
  passesOn: (specifier: string) => boolean,
): void {
  const module = node.field('module_name')?.raw.replace(/\s/g, '');
  if (module && node.part('wildcard_import')) {
    outline.wildcards.push({
      specifier: module,
      names: [],
      line: node.line,
      exported: passesOn(module),
    });
  }
  for (const each of node.fields('name')) {
    const name = (each.field('name') ?? each).raw;
    const alias = each.field('alias')?.raw;
    const top = name.split('.', 1)[0] ?? name;
    const local = alias ?? top;
    if (outline.imports.has(local)) continue;
    const source = module
      ? { specifier: module, names: [name] }
      : { specifier: alias ? name : top, names: [] };
    outline.imports.set(local, { ...source, line: each.line });
    const offered = module && (alias === name || passesOn(module)) && !local.startsWith('_');
    if (offered && node.parent?.type === 'module') outline.exports.set(local, local);
  }
}

/** A script's variables hold its working state, and nobody imports them. */
function isScript(path: string, root: PlainNode): boolean {
  return (
    nameOf(path).includes('-') ||
    root.children.some(({ type }) => /^(for|while|with)_statement$/.test(type))
  );
}

export function readOutline(root: PlainNode, path: string): Outline {
  const outline = emptyOutline();
  const statements = statementsOf(root);
  const lists = statements.filter((node) => node.field('left')?.raw === '__all__');
  if (lists.length > 0) {
    outline.listed = new Set(
      lists.flatMap((node) => node.descendants('string').flatMap((each) => stringOf(each) ?? [])),
    );
  }

  const isPackage = nameOf(path).startsWith('__init__.');
  const folders = path.split('/').slice(0, -1);
  function passesOn(specifier: string): boolean {
    return (
      isPackage && (specifier.startsWith('.') || folders.includes(specifier.split('.', 1)[0] ?? ''))
    );
  }
  for (const type of ['import_statement', 'import_from_statement']) {
    for (const node of root.descendants(type)) readImport(outline, node, passesOn);
  }
  if (outline.listed) outline.exports.clear();

  for (const node of statements) {
    if (lists.includes(node)) continue;
    if (node.type === 'assignment' || node.type === 'type_alias_statement')
      declareVariable(outline, node);
    else declareDefinition(outline, node);
  }
  outline.open = outline.declarations.has('__getattr__');
  exportVisible(outline);
  for (const name of outline.exports.keys())
    if (name.startsWith('__') && name !== '__version__') outline.exports.delete(name);
  for (const name of isScript(path, root) ? outline.exports.keys() : []) {
    if (/^[a-z]/.test(name) && outline.declarations.get(name)?.kind === 'constant')
      outline.exports.delete(name);
  }
  for (const name of outline.listed ?? []) outline.exports.set(name, name);
  return outline;
}
