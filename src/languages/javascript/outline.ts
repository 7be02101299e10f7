import type * as t from '@babel/types';
import { emptyOutline, type Import, type Outline } from '../outline/outline.js';
import {
  bare,
  declareClass,
  declareFunction,
  declareNamespace,
  declareType,
  declareValue,
  type Site,
} from './declarations.js';
import { keyName, spanOf, walk } from './nodes.js';
import { pathOf, readAnnotation } from './signatures.js';
import type { SourceText } from './source-text.js';

type Place = Omit<Site, 'name'>;

/** The module, or the part of one, that `require(…)` or `await import(…)` gives. */
export function loadedBy(given: t.Node | null | undefined): Import | undefined {
  const node = given && bare(given);
  if (node?.type === 'MemberExpression' && !node.computed) {
    const module = loadedBy(node.object);
    return module && { ...module, names: [...module.names, keyName(node.property) ?? ''] };
  }
  let specifier: t.Node | undefined;
  if (node?.type === 'TSExternalModuleReference') specifier = node.expression;
  if (node?.type === 'CallExpression' && keyName(node.callee) === 'require')
    specifier = node.arguments[0];
  if (node?.type === 'AwaitExpression' && node.argument.type === 'ImportExpression')
    specifier = node.argument.source;
  if (specifier?.type !== 'StringLiteral') return undefined;
  return { specifier: specifier.value, names: [], line: spanOf(specifier).line };
}

export function boundNames(pattern: t.Node | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ObjectPattern':
      return pattern.properties.flatMap((each) => boundNames('value' in each ? each.value : each));
    case 'ArrayPattern':
      return pattern.elements.flatMap(boundNames);
    case 'AssignmentPattern':
      return boundNames(pattern.left);
    case 'RestElement':
      return boundNames(pattern.argument);
    case 'TSParameterProperty':
      return boundNames(pattern.parameter);
    default:
      return [];
  }
}

function bindLoaded(outline: Outline, target: t.Node, module: Import): void {
  if (target.type === 'Identifier' && !outline.imports.has(target.name))
    outline.imports.set(target.name, module);
  if (target.type !== 'ObjectPattern') return;
  for (const property of target.properties) {
    if (property.type !== 'ObjectProperty') continue;
    const names = [...module.names, keyName(property.key) ?? ''];
    bindLoaded(outline, property.value, { ...module, names });
  }
}

function readVariables(place: Place, node: t.VariableDeclaration): string[] {
  return node.declarations.flatMap((declarator) => {
    const { id, init } = declarator;
    const module = loadedBy(init);
    if (module) bindLoaded(place.outline, id, module);
    else if (id.type === 'Identifier') {
      const type = readAnnotation(id.typeAnnotation, place.source);
      declareValue({ ...place, name: id.name }, declarator, init, type);
    } else for (const name of boundNames(id)) declareValue({ ...place, name }, declarator);
    return boundNames(id);
  });
}

/** Returns the names that the statement declares. */
function readDeclaration(place: Place, node: t.Node): string[] {
  if (node.type === 'VariableDeclaration') return readVariables(place, node);
  const name = ('id' in node && node.id?.type === 'Identifier' && node.id.name) || 'default';
  const site = { ...place, name };
  switch (node.type) {
    case 'FunctionDeclaration':
    case 'TSDeclareFunction':
      declareFunction(site, node, node, { kind: 'function' });
      return [name];
    case 'ClassDeclaration':
      declareClass(site, node);
      return [name];
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
    case 'TSEnumDeclaration':
      declareType(site, node);
      return [name];
    case 'TSModuleDeclaration':
      if (node.id.type !== 'Identifier' || node.kind === 'global') return [];
      declareNamespace(site, node);
      readNamespace(site, node);
      return [name];
    default:
      return [];
  }
}

function readNamespace(site: Site, node: t.TSModuleDeclaration): void {
  const owner = [site.owner, site.name].filter(Boolean).join('.');
  const statements = node.body?.type === 'TSModuleBlock' ? node.body.body : [];
  for (const statement of statements) {
    const exported =
      statement.type === 'ExportNamedDeclaration' ? statement.declaration : undefined;
    const visibility = exported || node.declare ? undefined : 'private';
    readDeclaration({ ...site, owner, statement, visibility }, exported ?? statement);
  }
}

/** A re-export binds no local name, so it is given one that no code can write. */
function forward(outline: Outline, name: string, module: Import): void {
  outline.imports.set(`export ${name}`, module);
  outline.exports.set(name, `export ${name}`);
}

function exportValue(place: Place, name: string, node: t.Node, given: t.Node): void {
  const { outline } = place;
  const value = bare(given);
  const [root = '', ...names] = pathOf(value);
  const imported = outline.imports.get(root);
  const module =
    loadedBy(value) ?? (imported && { ...imported, names: [...imported.names, ...names] });
  if (value.type === 'Identifier' && value.name !== 'undefined')
    outline.exports.set(name, value.name);
  else if (module) forward(outline, name, module);
  else if (value.type === 'AssignmentExpression') exportValue(place, name, node, value.right);
  else {
    const local = (name === 'default' && 'id' in value && value.id && keyName(value.id)) || name;
    const wrapped =
      value.type === 'CallExpression' &&
      /^(memo|forwardRef)$/.test(pathOf(value.callee).at(-1) ?? '');
    const inner = wrapped ? value.arguments[0] : undefined;
    if (inner?.type !== 'Identifier') declareValue({ ...place, name: local }, node, value);
    outline.exports.set(name, inner?.type === 'Identifier' ? inner.name : local);
  }
}

function exportObject(place: Place, object: t.ObjectExpression): void {
  const { outline } = place;
  for (const property of object.properties) {
    if (property.type === 'SpreadElement') {
      const module =
        loadedBy(property.argument) ?? outline.imports.get(keyName(property.argument) ?? '');
      if (module) outline.wildcards.push({ ...module, exported: true });
      else outline.open = true;
      continue;
    }
    const name = property.computed ? undefined : keyName(property.key);
    const value = property.type === 'ObjectMethod' ? property : property.value;
    if (name) exportValue({ ...place, statement: property }, name, property, value);
    else outline.open = true;
  }
}

function readCommonJs(place: Place, node: t.Expression): void {
  if (node.type === 'CallExpression') {
    const [target, added] = node.arguments;
    if (!target || !/^(module\.)?exports$/.test(pathOf(target).join('.'))) return;
    if (added?.type === 'ObjectExpression') exportObject(place, added);
    else if (!added || keyName(added) !== '__esModule') place.outline.open = true;
  }
  if (node.type !== 'AssignmentExpression') return;
  const target = pathOf(node.left).join('.');
  const name = /^(?:module\.)?exports\.([^.]+)$/.exec(target)?.[1];
  const [, owner, method] = /^([^.]+)\.prototype\.([^.]+)$/.exec(target) ?? [];
  const value = bare(node.right);
  if (name) exportValue(place, name, node, value);
  else if (owner && method) declareValue({ ...place, owner, name: method }, node, value);
  else if (target === 'exports') readCommonJs(place, node.right);
  else if (target === 'module.exports') exportWhole(place, node, value);
}

function exportWhole(place: Place, node: t.Node, value: t.Node): void {
  const module = loadedBy(value);
  if (value.type === 'ObjectExpression') return exportObject(place, value);
  if (module?.names.length === 0) place.outline.wildcards.push({ ...module, exported: true });
  exportValue(place, 'default', node, value);
  place.outline.whole = true;
  // Whatever properties the value has are exports too.
  const held = place.outline.declarations.get(place.outline.exports.get('default') ?? '');
  if (held?.kind === 'constant') place.outline.open = true;
}

function readNamedExport(place: Place, node: t.ExportNamedDeclaration): void {
  const { outline } = place;
  for (const name of node.declaration ? readDeclaration(place, node.declaration) : []) {
    outline.exports.set(name, name);
  }
  for (const specifier of node.specifiers) {
    const name = keyName(specifier.exported) ?? '';
    const names = specifier.type === 'ExportSpecifier' ? [keyName(specifier.local) ?? ''] : [];
    const line = spanOf(specifier).line;
    if (node.source) forward(outline, name, { specifier: node.source.value, names, line });
    else outline.exports.set(name, names[0] ?? name);
  }
}

function importedNames(specifier: t.ImportDeclaration['specifiers'][number]): string[] {
  if (specifier.type === 'ImportSpecifier') return [keyName(specifier.imported) ?? ''];
  return specifier.type === 'ImportDefaultSpecifier' ? ['default'] : [];
}

function readStatement(place: Place, node: t.Statement): void {
  const { outline } = place;
  switch (node.type) {
    case 'ImportDeclaration':
      for (const each of node.specifiers) {
        const module = { specifier: node.source.value, names: importedNames(each) };
        outline.imports.set(each.local.name, { ...module, line: spanOf(each).line });
      }
      return;
    case 'TSImportEqualsDeclaration': {
      const module = loadedBy(node.moduleReference);
      return module && bindLoaded(outline, node.id, module);
    }
    case 'ExportAllDeclaration':
      outline.wildcards.push({
        specifier: node.source.value,
        names: [],
        line: spanOf(node).line,
        exported: true,
      });
      return;
    case 'ExportNamedDeclaration':
      return readNamedExport(place, node);
    case 'ExportDefaultDeclaration': {
      const [name] = readDeclaration(place, node.declaration);
      if (name) outline.exports.set('default', name);
      else exportValue(place, 'default', node, node.declaration);
      return;
    }
    case 'TSExportAssignment':
      return exportWhole(place, node, node.expression);
    case 'ExpressionStatement':
      return readCommonJs(place, node.expression);
    default:
      readDeclaration(place, node);
  }
}

export function readOutline(file: t.File, source: SourceText): Outline {
  const outline = emptyOutline();
  for (const statement of file.program.body)
    readStatement({ outline, source, statement }, statement);
  if (/\brequire\(|await import\(/.test(source.text)) {
    walk(file.program, (node) => {
      const module = node.type === 'VariableDeclarator' && loadedBy(node.init);
      if (module) bindLoaded(outline, node.id, module);
    });
  }
  return outline;
}
