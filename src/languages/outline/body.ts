import { readEmissions, readTodos } from './emissions.js';
import { digest, readFingerprints, regionFinder, spell } from './fingerprints.js';
import type { Body, Declaration, Lines, Outline, Span, Test } from './outline.js';
import type { Bodies } from './reader.js';
import { readReferences } from './references.js';
import type { Syntax, TestSite } from './syntax.js';

interface Tree<Node> {
  root: Node;
  text: string;
  comments: readonly Span[];
}

function placeOf({ start, end, line, endLine }: Span): Span {
  return { start, end, line, endLine };
}

function readTest<Node>(syntax: Syntax<Node>, site: TestSite<Node>): Test {
  const expectations: Test['expectations'] = [];

  function gather(node: Node): void {
    const expectation = syntax.expectation(syntax, node);
    if (expectation) expectations.push({ ...placeOf(syntax.span(node)), ...expectation });
    else syntax.children(node).forEach(gather);
  }

  const setUp = site.statements.filter((statement) => {
    const known = expectations.length;
    gather(statement);
    return expectations.length === known;
  });
  const steps = [...site.rows, ...site.statements];
  return {
    ...placeOf(syntax.span(site.node)),
    title: site.title,
    suite: site.suite,
    fingerprint: digest(steps.map((node) => spell(syntax, node)).join('\n')),
    inputs: [...site.rows, ...setUp].map((node) => ({
      ...placeOf(syntax.span(node)),
      text: syntax.text(node),
    })),
    expectations,
  };
}

/** The same syntax, blind to everything within `spans`. */
function passingOver<Node>(syntax: Syntax<Node>, spans: readonly Span[]): Syntax<Node> {
  if (spans.length === 0) return syntax;
  const starts = new Map(spans.map(({ start, end }) => [end, start]));

  function isRead(node: Node): boolean {
    const { start, end } = syntax.span(node);
    return start < (starts.get(end) ?? Infinity);
  }

  return {
    ...syntax,
    parts: (node) => syntax.parts(node).filter(isRead),
    children: (node) => syntax.children(node).filter(isRead),
  };
}

/** The readers of function bodies, which are the same for every language. */
export function readBodies<Node>(
  syntax: Syntax<Node>,
  { root, text, comments }: Tree<Node>,
  outline: Outline,
): Bodies {
  const regionOf = regionFinder(outline);

  function holderOf(span: Span): Declaration | undefined {
    return regionOf(span)?.declaration;
  }

  function body(edits: readonly Lines[]): Body {
    function isEdited({ line, endLine }: Lines): boolean {
      return edits.some((edit) => edit.line <= endLine && line <= edit.endLine);
    }

    const sites = syntax.tests(syntax, root);
    const idle = [...outline.declarations.values()].filter(({ spans }) => !spans.some(isEdited));
    const focused = passingOver(syntax, [
      ...idle.flatMap(({ spans }) => spans),
      ...sites.map(({ node }) => syntax.span(node)).filter((span) => !isEdited(span)),
    ]);
    const fingerprints = readFingerprints(focused, root, regionOf);
    for (const { name } of idle) fingerprints.delete(name);
    return {
      fingerprints,
      references: readReferences(focused, root, holderOf),
      emissions: [
        ...readEmissions(focused, root, holderOf),
        ...readTodos(text, comments, holderOf),
      ],
      tests: sites
        .filter((site) => [site.node, ...site.rows].some((node) => isEdited(syntax.span(node))))
        .map((site) => readTest(syntax, site)),
    };
  }

  return { body, references: () => readReferences(syntax, root, holderOf) };
}
