import { oneLine } from '../../readers/written.js';
import { lineFinder } from '../../text/line-finder.js';
import { loadGrammar, type Grammar, type SyntaxNode } from '../syntax-tree.js';
import type { Tree } from './body.js';
import type { Span } from './outline.js';
import { commentLines, firstFrom, firstSentence, withoutComments } from './wording.js';

interface Source {
  text: string;
  comments: Span[];
  lineAt: (offset: number) => number;
}

/** A tree-sitter node copied out of WebAssembly, where every question about it costs a call. */
export class PlainNode implements Span {
  /** Named nodes, keywords and operators; no comments, brackets or separators. */
  readonly parts: PlainNode[] = [];
  /** The named ones of `parts`. */
  readonly children: PlainNode[] = [];

  constructor(
    readonly type: string,
    /** The field of its parent that it fills. */
    readonly role: string | null,
    readonly start: number,
    readonly end: number,
    readonly parent: PlainNode | undefined,
    private readonly source: Source,
  ) {}

  get line(): number {
    return this.source.lineAt(this.start);
  }

  get endLine(): number {
    return this.source.lineAt(Math.max(this.start, this.end - 1));
  }

  get span(): Span {
    return { start: this.start, end: this.end, line: this.line, endLine: this.endLine };
  }

  get raw(): string {
    return this.source.text.slice(this.start, this.end);
  }

  /** On one line and without comments. */
  get text(): string {
    return this.textBetween(this.start, this.end);
  }

  textBetween(start: number, end: number): string {
    return oneLine(withoutComments(this.source.text, { start, end }, this.source.comments));
  }

  /** A node that the grammar left unbuilt, from the first of its parts to the last. */
  static over(type: string, parts: Record<string, PlainNode>): PlainNode {
    const [first, ...rest] = Object.values(parts);
    if (!first) throw new TypeError('A node needs a part.');
    const node = new PlainNode(
      type,
      null,
      first.start,
      (rest.at(-1) ?? first).end,
      first.parent,
      first.source,
    );
    for (const [role, part] of Object.entries(parts)) {
      const placed = new PlainNode(part.type, role, part.start, part.end, node, part.source);
      placed.parts.push(...part.parts);
      placed.children.push(...part.children);
      node.parts.push(placed);
      node.children.push(placed);
    }
    return node;
  }

  field(role: string): PlainNode | undefined {
    return this.parts.find((part) => part.role === role);
  }

  fields(role: string): PlainNode[] {
    return this.children.filter((child) => child.role === role);
  }

  part(type: string): PlainNode | undefined {
    return this.parts.find((part) => part.type === type);
  }

  descendants(type: string): PlainNode[] {
    return this.children.flatMap((child) =>
      child.type === type ? child : child.descendants(type),
    );
  }

  /** The first sentence of the comments just above it that open with `marker`. */
  docAbove(marker: string): string | undefined {
    const { text, comments } = this.source;
    const lines: string[] = [];
    let next = this.start;
    for (let index = firstFrom(comments, next) - 1; index >= 0; index--) {
      const comment = comments[index];
      if (!comment || !text.startsWith(marker, comment.start)) break;
      const written = text.slice(comment.start, comment.end).trimEnd();
      const before = text.slice(text.lastIndexOf('\n', comment.start) + 1, comment.start);
      if (
        before.trim() !== '' ||
        !/^ *\n?[ \t]*$/.test(text.slice(comment.start + written.length, next))
      )
        break;
      lines.unshift(...commentLines(written));
      next = comment.start;
    }
    return firstSentence(lines);
  }
}

const punctuation = new Set([',', ';', '(', ')', '{', '}', '\n', '\0', 'line_continuation']);

function copy(root: SyntaxNode, source: Source, shallow: boolean): PlainNode {
  const top = new PlainNode(root.type, null, 0, source.text.length, undefined, source);
  const cursor = root.walk();
  const kinds = new Map<number, { type: string; named: boolean; opened: boolean }>();

  function kindAtCursor() {
    const { nodeType: type, nodeIsNamed: named } = cursor;
    const isBody = type === 'block' || type === 'constructor_body';
    return { type, named, opened: named && !isWord(type) && !(shallow && isBody) };
  }

  function copyChildren(parent: PlainNode): void {
    if (!cursor.gotoFirstChild()) return;
    do {
      const id = cursor.nodeTypeId;
      const kind = kinds.get(id) ?? kindAtCursor();
      kinds.set(id, kind);
      if (punctuation.has(kind.type)) continue;
      const { startIndex, endIndex, currentFieldName } = cursor;
      const node = new PlainNode(kind.type, currentFieldName, startIndex, endIndex, parent, source);
      if (kind.type.endsWith('comment')) {
        source.comments.push(node.span);
        continue;
      }
      parent.parts.push(node);
      if (kind.named) parent.children.push(node);
      if (kind.opened) copyChildren(node);
    } while (cursor.gotoNextSibling());
    cursor.gotoParent();
  }

  try {
    copyChildren(top);
  } finally {
    cursor.delete();
  }
  return top;
}

function isWord(type: string): boolean {
  return /^(\w+_)?(?<!scoped_(type_)?)identifier$|string_content$/.test(type);
}

/** The first place where the parser had to guess. It supplies hidden line ends freely, which is no fault. */
function faultIn(node: SyntaxNode): number | undefined {
  if (node.isError || node.isMissing) return node.startPosition.row + 1;
  if (!node.hasError) return undefined;
  for (const child of node.children) {
    const line = faultIn(child);
    if (line) return line;
  }
  return undefined;
}

export async function parsePlainTree(
  grammar: Grammar,
  text: string,
  shallow = false,
): Promise<Tree<PlainNode>> {
  const parse = await loadGrammar(grammar);
  const source: Source = { text, comments: [], lineAt: lineFinder(text) };
  return parse(text, (root) => {
    const line = faultIn(root);
    const fault = line ? `syntax error at line ${line}` : undefined;
    return { root: copy(root, source, shallow), text, comments: source.comments, fault };
  });
}

/** What most grammars' nodes add to their parts: a leaf its text, a branch its type. */
export function plainToken(node: PlainNode): string | undefined {
  if (node.type === 'parenthesized_expression') return undefined;
  return node.parts.length > 0 || /_list$|block$|body$|arguments$|parameters$/.test(node.type)
    ? node.type
    : node.raw;
}
