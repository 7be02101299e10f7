import { oneLine } from '../../readers/written.js';
import { lineFinder } from '../../text/line-finder.js';
import { numbersPerNode, type PackedTree } from '../syntax-tree.js';
import { commentLines, firstFrom, firstSentence, withoutComments } from './comments.js';
import type { Span } from './outline.js';
import { negated } from './relations.js';
import type { Link, Syntax } from './syntax.js';

interface Source {
  tree: PackedTree;
  text: string;
  comments: Span[];
  lineAt: (offset: number) => number;
}

const unknown = { type: 'ERROR', named: true };

/** A node of a packed tree. What lies below it is unpacked when it is first asked for. */
export class PlainNode implements Span {
  readonly type: string;
  readonly #named: boolean;
  #children: PlainNode[] | undefined;

  constructor(
    kind: { type: string; named: boolean },
    /** The field of its parent that it fills. */
    readonly role: string | null,
    readonly start: number,
    readonly end: number,
    readonly parent: PlainNode | undefined,
    private readonly source: Source,
    /** Its parts, or until they are needed, its place in the packed tree. */
    private inside: PlainNode[] | number,
  ) {
    this.type = kind.type;
    this.#named = kind.named;
  }

  /** Named nodes, keywords and operators; no comments, brackets or separators. */
  get parts(): PlainNode[] {
    if (typeof this.inside !== 'number') return this.inside;
    const { source } = this;
    const { nodes, kinds, roles } = source.tree;
    const parts: PlainNode[] = [];
    const after = nodes[this.inside + 4] ?? 0;
    for (let at = this.inside + numbersPerNode; at < after; at = nodes[at + 4] ?? after) {
      const kind = kinds[nodes[at] ?? 0] ?? unknown;
      const role = roles[nodes[at + 1] ?? 0] ?? null;
      parts.push(
        new PlainNode(kind, role, nodes[at + 2] ?? 0, nodes[at + 3] ?? 0, this, source, at),
      );
    }
    return (this.inside = parts);
  }

  /** The named ones of `parts`. */
  get children(): PlainNode[] {
    return (this.#children ??= this.parts.filter((part) => part.#named));
  }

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
    const { start, parent, source } = first;
    const { end } = rest.at(-1) ?? first;
    const node = new PlainNode({ type, named: true }, null, start, end, parent, source, []);
    for (const [role, part] of Object.entries(parts)) {
      const kind = { type: part.type, named: true };
      node.parts.push(new PlainNode(kind, role, part.start, part.end, node, source, part.parts));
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

export function unpack(tree: PackedTree, text: string): { root: PlainNode; comments: Span[] } {
  const lineAt = lineFinder(text);
  const comments = tree.comments.map(({ start, end }) => ({
    start,
    end,
    line: lineAt(start),
    endLine: lineAt(end - 1),
  }));
  const source = { tree, text, comments, lineAt };
  const kind = tree.kinds[0] ?? unknown;
  return { root: new PlainNode(kind, null, 0, text.length, undefined, source, 0), comments };
}

/** What most grammars' nodes add to their parts: a leaf its text, a branch its type. */
export function plainToken(node: PlainNode): string | undefined {
  if (node.type === 'parenthesized_expression') return undefined;
  return node.parts.length > 0 || /_list$|block$|body$|arguments$|parameters$/.test(node.type)
    ? node.type
    : node.raw;
}

/** By node type. A pair gives the fields that hold the receiver and the name. */
export type Links = Record<string, [receiver: string, name?: string] | Syntax<PlainNode>['link']>;

type Particulars = Partial<Syntax<PlainNode>> &
  Omit<Syntax<PlainNode>, 'parts' | 'span' | 'link' | 'discards' | 'opensScope' | 'text'>;

/** Fills in what most grammars have in common. `scopes` matches the node types that open one. */
export function plainSyntax(links: Links, scopes: RegExp, own: Particulars): Syntax<PlainNode> {
  return {
    parts: (node) => node.parts,
    span: (node) => node,
    link(node) {
      const link = links[node.type];
      if (!Array.isArray(link)) return link?.(node);
      return { receiver: node.field(link[0]), name: link[1] && node.field(link[1])?.raw };
    },
    discards: ({ type }) => type === 'expression_statement',
    opensScope: ({ type }) => scopes.test(type),
    text: (node) => node.text.replace(/;$/, ''),
    ...own,
  };
}

export function nameLink({ raw }: PlainNode): Link<PlainNode> {
  return { name: raw };
}

/** A node that stands for its first child. */
export function wrapperLink({ children }: PlainNode): Link<PlainNode> {
  return { receiver: children[0] };
}

/** What must hold for `branch` of an `if` to run. */
export function branchCondition({ role }: PlainNode, test = ''): string | undefined {
  if (role === 'consequence') return test;
  return role === 'alternative' ? negated(test) : undefined;
}
