import type { Node, ObjectExpression, Program } from '@babel/types';
import { folderOf, joinPath } from '../../text/paths.js';
import { Lines } from '../page/spans.js';
import type { Tree } from '../tree.js';
import type { NavigationEntry, Resolution } from './site.js';

/** Stands for whatever only running the file could tell. */
export const computed = Symbol('computed');

export type Fields = Record<string | typeof computed, unknown>;

interface Module {
  path: string;
  lines: Lines;
  bindings: Map<string, Node | { from: string; name: string }>;
}

const mostModules = 60;
const mostItems = 50_000;
const extensions = ['', '.ts', '.mts', '.js', '.mjs', '.cjs', '.json', '/index.ts', '/index.js'];

export function fieldsOf(value: unknown): Partial<Fields> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) ? value : {};
}

export function itemsOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

export function textOf(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

/** The strings of a list. */
export function textsOf(value: unknown): string[] {
  return itemsOf(value).filter((item) => typeof item === 'string');
}

/** Reads the literal parts of JavaScript and JSON settings files, without running them. */
export class StaticConfig {
  readonly #modules = new Map<string, Module>();
  readonly #values = new Map<Node, unknown>();
  readonly #origins = new WeakMap<object, { module: Module; offset: number }>();

  constructor(private readonly tree: Tree) {}

  /** The file's default export. */
  async read(path: string): Promise<unknown> {
    await this.#load(path);
    return this.#lookUp(this.#modules.get(path), 'default');
  }

  /** The entry for `name`, where it is written in an object or list that `read` gave for `file`. */
  entry(file: string, container: object, name: string, target: Resolution): NavigationEntry {
    const origin = this.#origins.get(container);
    if (!origin) return { path: file, line: 1, name, target };
    const { path, lines } = origin.module;
    const offsets = [`'${name}'`, `"${name}"`, `${name}:`]
      .map((written) => lines.source.indexOf(written, origin.offset))
      .filter((offset) => offset >= 0);
    const line = lines.at(offsets.length > 0 ? Math.min(...offsets) : origin.offset);
    return { path, line, name, target };
  }

  async #load(path: string, depth = 0): Promise<void> {
    if (this.#modules.has(path) || (depth > 0 && this.#modules.size >= mostModules)) return;
    const text = (await this.tree.text(path)) ?? '';
    const module: Module = { path, lines: new Lines(text), bindings: new Map() };
    const { parseJavaScript } = await import('../../languages/javascript/syntax.js');
    try {
      const isJson = path.endsWith('.json');
      if (isJson) module.lines = new Lines(`export default ${text}`);
      const dialect = /\.[cm]?tsx?$/.test(path) ? path : 'config.js';
      bind(parseJavaScript(dialect, module.lines.source).program, module.bindings);
    } catch {
      // A file that does not parse exports nothing known, which leaves its links undecided.
    }
    this.#modules.set(path, module);
    for (const [, specifier = ''] of text.matchAll(/(?:from |require\()['"](\.[^'"\n]*)['"]/g)) {
      const imported = this.#resolve(path, specifier);
      if (imported && depth < 3) await this.#load(imported, depth + 1);
    }
  }

  #resolve(from: string, specifier: string): string | undefined {
    if (!specifier.startsWith('.')) return undefined;
    const path = joinPath(folderOf(from), specifier);
    return [...extensions.map((extension) => path + extension), path.replace(/js$/, 'ts')].find(
      (candidate) => /\.([cm]?[jt]s|json)$/.test(candidate) && this.tree.has(candidate),
    );
  }

  #lookUp(module: Module | undefined, name: string): unknown {
    const binding = module?.bindings.get(name);
    if (!module || !binding) return computed;
    if ('type' in binding) return this.#valueOf(binding, module);
    const source = this.#modules.get(this.#resolve(module.path, binding.from) ?? '');
    const exported = source?.bindings.get(binding.name);
    return source && exported && 'type' in exported ? this.#valueOf(exported, source) : computed;
  }

  #valueOf(node: Node | null | undefined, module: Module): unknown {
    if (!node) return computed;
    if (!this.#values.has(node)) {
      // A value that refers to itself meets this one.
      this.#values.set(node, computed);
      const value = this.#evaluate(node, module);
      this.#values.set(node, value);
      if (typeof value === 'object' && value !== null && !this.#origins.has(value)) {
        this.#origins.set(value, { module, offset: node.start ?? 0 });
      }
    }
    return this.#values.get(node);
  }

  #evaluate(node: Node, module: Module): unknown {
    switch (node.type) {
      case 'StringLiteral':
      case 'NumericLiteral':
      case 'BooleanLiteral':
        return node.value;
      case 'TemplateLiteral':
        return node.expressions.length === 0 ? node.quasis[0]?.value.cooked : computed;
      case 'Identifier':
        return node.name === 'undefined' ? undefined : this.#lookUp(module, node.name);
      case 'TSAsExpression':
      case 'TSSatisfiesExpression':
        return this.#valueOf(node.expression, module);
      case 'ObjectExpression':
        return this.#object(node, module);
      case 'ArrayExpression': {
        const items = node.elements.flatMap((element) => {
          if (element?.type !== 'SpreadElement') return [this.#valueOf(element, module)];
          const spread = this.#valueOf(element.argument, module);
          return Array.isArray(spread) ? itemsOf(spread) : [computed];
        });
        return items.length > mostItems ? computed : items;
      }
      case 'ArrowFunctionExpression':
      case 'FunctionExpression':
      case 'FunctionDeclaration':
        return this.#valueOf(node.body, module);
      case 'BlockStatement': {
        const last = node.body.at(-1);
        const isPlain = node.body.every((each) => each === last || 'declarations' in each);
        if (!isPlain || last?.type !== 'ReturnStatement') return computed;
        return this.#valueOf(last.argument, module);
      }
      case 'CallExpression':
        return this.#call(node.callee, node.arguments, module);
      default:
        return computed;
    }
  }

  #object(node: ObjectExpression, module: Module): Partial<Fields> {
    const fields = Object.create(null) as Partial<Fields>;
    for (const property of node.properties) {
      if (property.type === 'SpreadElement') {
        const spread = this.#valueOf(property.argument, module);
        Object.assign(fields, spread === computed ? { [computed]: true } : fieldsOf(spread));
        continue;
      }
      const { key } = property;
      const isName = key.type === 'Identifier' && !property.computed;
      const name = isName ? key.name : this.#valueOf(key, module);
      const value = 'value' in property ? this.#valueOf(property.value, module) : computed;
      fields[typeof name === 'symbol' ? computed : String(name)] = value;
    }
    return fields;
  }

  #call(callee: Node, args: Node[], module: Module): unknown {
    const name = module.lines.source.slice(callee.start ?? 0, callee.end ?? 0);
    if (args.length === 0) return this.#valueOf(callee, module);
    const first = this.#valueOf(args[0], module);
    if (/^(require\.resolve|define\w*Config\w*|with(?!Sidebar)[A-Z]\w*)$/.test(name)) return first;
    if (name !== 'require' || typeof first !== 'string') return computed;
    return this.#lookUp(this.#modules.get(this.#resolve(module.path, first) ?? ''), 'default');
  }
}

function bind(program: Program, bindings: Module['bindings']): void {
  for (const statement of program.body) {
    const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
    if (node?.type === 'ExportDefaultDeclaration') {
      bindings.set('default', node.declaration);
    } else if (node?.type === 'FunctionDeclaration' && node.id) {
      bindings.set(node.id.name, node);
    } else if (node?.type === 'VariableDeclaration') {
      for (const { id, init } of node.declarations) {
        if (id.type === 'Identifier' && init) bindings.set(id.name, init);
      }
    } else if (node?.type === 'ImportDeclaration') {
      for (const each of node.specifiers) {
        const named = 'imported' in each && 'name' in each.imported ? each.imported.name : '';
        bindings.set(each.local.name, { from: node.source.value, name: named || 'default' });
      }
    } else if (node?.type === 'ExpressionStatement') {
      const { expression } = node;
      if (expression.type !== 'AssignmentExpression') continue;
      const { left, right } = expression;
      const property = left.type === 'MemberExpression' ? left.property : undefined;
      if (property?.type === 'Identifier' && property.name === 'exports') {
        bindings.set('default', right);
      }
    }
  }
}
