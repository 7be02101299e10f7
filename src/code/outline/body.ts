import { readEmissions, readTodos } from './emissions.js';
import { digest, readFingerprints, regionFinder, spell } from './fingerprints.js';
import type { Body, Declaration, Outline, Span, Test } from './outline.js';
import { readReferences } from './references.js';
import type { Syntax, TestSite } from './syntax.js';

export interface Tree<Node> {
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
    const expectation = syntax.expectation(node);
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

export function readBody<Node>(syntax: Syntax<Node>, tree: Tree<Node>, outline: Outline): Body {
  const { root, text, comments } = tree;
  const regionOf = regionFinder(outline);

  function holderOf(span: Span): Declaration | undefined {
    return regionOf(span)?.declaration;
  }

  return {
    fingerprints: readFingerprints(syntax, root, outline),
    references: readReferences(syntax, root, holderOf),
    emissions: [...readEmissions(syntax, root, holderOf), ...readTodos(text, comments, holderOf)],
    tests: syntax.tests(root).map((site) => readTest(syntax, site)),
  };
}
