import type { Expectation, Span } from './outline.js';

/** One link of an expression such as `a.b(c)`: a name, a member, a call, or a mere wrapper. */
export interface Link<Node> {
  receiver?: Node;
  name?: string;
  arguments?: readonly Node[];
  /** The arguments are spread, or are not arguments in the usual sense. */
  uncounted?: boolean;
  keywords?: string[];
  /** A literal that lists the fields of the type, or an implementation of it. */
  builds?: boolean;
}

export interface Local<Node> {
  name: string;
  type?: Node;
  value?: Node;
}

export interface TestSite<Node> {
  node: Node;
  title: string;
  suite: string;
  statements: readonly Node[];
  /** The rows of a table that the test runs over. */
  rows: readonly Node[];
}

/** How to tell code apart from its layout. */
export interface Spelling<Node> {
  /** Every child that bears meaning. */
  parts: (node: Node) => readonly Node[];
  /** What the node adds to its parts; `undefined` when it only groups them. */
  token: (node: Node) => string | undefined;
  span: (node: Node) => Span;
}

/** A language's syntax tree, in the terms that the readers of function bodies share. */
export interface Syntax<Node> extends Spelling<Node> {
  /** The children that can mention something: no labels, keys or names being declared. */
  children: (node: Node) => readonly Node[];
  /** The object of the enclosing class has the name `this` in every language. */
  link: (node: Node) => Link<Node> | undefined;
  /** A statement that evaluates an expression and drops its value. */
  discards: (node: Node) => boolean;
  opensScope: (node: Node) => boolean;
  locals: (node: Node) => readonly Local<Node>[];
  /** The error that the node raises. */
  raised: (node: Node) => Node | undefined;
  /** What must hold for `child` of `node` to run. */
  condition: (node: Node, child: Node) => string | undefined;
  /** The content of a string literal. */
  stringOf: (node: Node) => string | undefined;
  tests: (syntax: Syntax<Node>, root: Node) => TestSite<Node>[];
  expectation: (syntax: Syntax<Node>, node: Node) => Expectation | undefined;
  /** As written, on one line. */
  text: (node: Node) => string;
}

/** The links of an expression, innermost first. */
export function linksOf<Node>(
  syntax: Pick<Syntax<Node>, 'link'>,
  node: Node,
): (Link<Node> & { node: Node })[] {
  const links = [];
  for (let at: Node | undefined = node; at;) {
    const link: Link<Node> | undefined = syntax.link(at);
    if (!link) break;
    links.push({ ...link, node: at });
    at = link.receiver;
  }
  return links.reverse();
}

/** The names along an expression, or none when it does not start with one. */
export function chainOf<Node>(syntax: Pick<Syntax<Node>, 'link'>, node: Node): string[] {
  const links = linksOf(syntax, node);
  return links[0]?.receiver ? [] : links.flatMap(({ name }) => name ?? []);
}
