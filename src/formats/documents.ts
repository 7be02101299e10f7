import type { XmlElement } from '@rgrove/parse-xml';
import type { ParseError } from 'jsonc-parser';
import { groupBy } from '../collections.js';
import { lineFinder } from '../text/line-finder.js';
import { extensionOf } from '../text/paths.js';
import { Entry, type Key } from './entry.js';

/** Parsers quote the text that they stumble on, which may be a secret, so their messages are dropped. */
function orSyntaxError<Value>(parse: () => Value): Value {
  try {
    return parse();
  } catch (cause) {
    throw new SyntaxError('the document does not parse', { cause });
  }
}

export async function parseJson(text: string): Promise<Entry> {
  const { parseTree, getNodeValue, findNodeAtLocation } = await import('jsonc-parser');
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors.length > 0) throw new SyntaxError('the JSON does not parse');
  const lineAt = lineFinder(text);
  return new Entry(tree && getNodeValue(tree), (keys) =>
    lineAt((tree && findNodeAtLocation(tree, [...keys]))?.offset ?? 0),
  );
}

/** One entry for each document in the file. */
export async function parseYaml(text: string): Promise<Entry[]> {
  const { parseAllDocuments, isMap, isNode, isScalar, isSeq, visit } = await import('yaml');
  const lineAt = lineFinder(text);

  function offsetOf(node: unknown, [key, ...rest]: readonly Key[]): number | undefined {
    if (isSeq(node) && typeof key === 'number') return offsetOf(node.items[key], rest);
    const pair =
      isMap(node) && node.items.find((it) => isScalar(it.key) && String(it.key.value) === key);
    if (pair) return rest.length > 0 ? offsetOf(pair.value, rest) : offsetOf(pair.key, []);
    return isNode(node) ? node.range?.[0] : undefined;
  }

  const options = { merge: true, uniqueKeys: false, logLevel: 'silent' } as const;
  return parseAllDocuments(text, options).map((document) => {
    if (document.errors.length > 0) throw new SyntaxError('the YAML does not parse');
    // As a number, the version 3.10 would be 3.1.
    visit(document, {
      Scalar(_, node) {
        if (typeof node.value === 'number') node.value = node.source;
      },
    });
    // An alias can make a value contain itself; JSON refuses those.
    const value = orSyntaxError((): unknown => JSON.parse(JSON.stringify(document.toJS() ?? null)));
    return new Entry(value, (keys) => lineAt(offsetOf(document.contents, keys) ?? 0));
  });
}

/** For parsers that keep no positions: finds each key in turn, as a whole word. */
function searchFor(text: string, keys: readonly Key[]): number {
  let offset = 0;
  for (const key of keys.filter((it) => typeof it === 'string')) {
    const escaped = key.replace(/[^\w]/g, '\\$&');
    const pattern = new RegExp(
      `(?<=(?:^|[[.{,])[ \\t]{0,8}["']?)${escaped}["']?[ \\t]*[=.\\]]`,
      'gm',
    );
    pattern.lastIndex = offset;
    offset = pattern.exec(text)?.index ?? offset;
  }
  return offset;
}

export async function parseToml(text: string): Promise<Entry> {
  const { parse } = await import('smol-toml');
  const lineAt = lineFinder(text);
  const value = orSyntaxError(() => parse(text, { integersAsBigInt: 'asNeeded' }));
  return new Entry(value, (keys) => lineAt(searchFor(text, keys)));
}

/** The root element. Child elements become keys, repeated ones lists; attributes are dropped. */
export async function parseXml(text: string): Promise<Entry> {
  const xml = await import('@rgrove/parse-xml');
  const offsets = new Map<string, number>();

  function valueOf(element: XmlElement, keys: Key[]): unknown {
    offsets.set(keys.join('/'), element.start);
    const children = element.children.filter((child) => child instanceof xml.XmlElement);
    if (children.length === 0) return element.text.trim();
    const groups = [...groupBy(children, (child) => child.name)].map(([name, group]) => [
      name,
      group.length === 1 && group[0]
        ? valueOf(group[0], [...keys, name])
        : group.map((child, index) => valueOf(child, [...keys, name, index])),
    ]);
    return Object.fromEntries(groups);
  }

  const options = { includeOffsets: true, ignoreUndefinedEntities: true };
  const { root } = orSyntaxError(() => xml.parseXml(text, options));
  const lineAt = lineFinder(text);
  return new Entry(root && valueOf(root, []), (keys) => lineAt(offsets.get(keys.join('/')) ?? 0));
}

/** The first document of a JSON, TOML or YAML file, told apart by extension. */
export async function parseData(path: string, text: string): Promise<Entry> {
  const extension = extensionOf(path);
  if (extension.startsWith('.json')) return parseJson(text);
  if (extension === '.toml') return parseToml(text);
  return (await parseYaml(text))[0] ?? new Entry(undefined, () => 1);
}
