import { isScalar, parseDocument, visit, isNode, type Document } from 'yaml';
import { folderOf, joinPath } from '../../text/paths.js';
import { Lines } from '../page/spans.js';
import type { Tree } from '../tree.js';
import { fieldsOf, itemsOf, textOf, type Fields } from './static-config.js';

export interface MkDocsConfig {
  values: Partial<Fields>;
  /** The file named by `INHERIT`. */
  parent?: string;
  /** Plugins and Markdown extensions by name, with their options. */
  features: Map<string, Partial<Fields>>;
  /** The paths and addresses in this file's `nav`. */
  nav: { name: string; line: number }[];
}

export async function readMkDocsConfig(tree: Tree, path: string, depth = 0): Promise<MkDocsConfig> {
  const text = (await tree.text(path)) ?? '';
  // Tags such as `!!python/name:` and `!ENV` only raise warnings, and are never run.
  const document = parseDocument(text, { uniqueKeys: false, logLevel: 'silent' });
  const own = valuesOf(document);
  const inherit = textOf(own.INHERIT);
  const parent = inherit && joinPath(folderOf(path), inherit);
  const inherited =
    parent && depth < 3 ? await readMkDocsConfig(tree, parent, depth + 1) : undefined;
  const values = { ...inherited?.values, ...own };
  const features = new Map([
    ...(inherited?.features ?? []),
    ...named(own.plugins),
    ...named(own.markdown_extensions),
  ]);
  return { values, parent, features, nav: navOf(document, new Lines(text)) };
}

function valuesOf(document: Document): Partial<Fields> {
  try {
    return fieldsOf(document.toJS());
  } catch {
    // An alias that does not resolve: MkDocs would stop, and the defaults are the best guess.
    return {};
  }
}

/** MkDocs takes these as a list of names and one-key mappings, or as one mapping. */
function named(value: unknown): [string, Partial<Fields>][] {
  return [...itemsOf(value), value]
    .flatMap((item) => Object.entries(typeof item === 'string' ? { [item]: {} } : fieldsOf(item)))
    .map(([name, options]) => [name.replace(/^markdown\.extensions\./, ''), fieldsOf(options)]);
}

function navOf(document: Document, lines: Lines): MkDocsConfig['nav'] {
  const entries: MkDocsConfig['nav'] = [];
  const nav: unknown = document.get('nav', true);
  if (!isNode(nav)) return entries;
  visit(nav, (key, node) => {
    if (key === 'key' || !isScalar(node) || typeof node.value !== 'string') return;
    entries.push({ name: node.value, line: lines.at(node.range?.[0] ?? 0) });
  });
  return entries;
}
