import type { Expectation } from '../outline/outline.js';
import type { PlainNode } from '../outline/plain-tree.js';
import { assertion, expectedFirst } from '../outline/relations.js';
import { linksOf, type Syntax, type TestSite } from '../outline/syntax.js';

function annotation(method: PlainNode, name: RegExp): PlainNode | undefined {
  return method
    .part('modifiers')
    ?.children.find((each) => name.test(each.field('name')?.raw ?? ''));
}

export function findTests(syntax: Syntax<PlainNode>, root: PlainNode): TestSite<PlainNode>[] {
  return root.descendants('method_declaration').flatMap((node) => {
    if (!annotation(node, /(^|\.)(Parameterized|Repeated)?Test$/)) return [];
    const label = annotation(node, /^DisplayName$/)?.descendants('string_literal')[0];
    return {
      node,
      title: (label && syntax.stringOf(label)) ?? node.field('name')?.raw ?? '',
      suite: node.parent?.parent?.field('name')?.raw ?? '',
      statements: node.field('body')?.children ?? [],
      rows:
        annotation(node, /^(Csv|Value)Source$/)?.descendants('element_value_array_initializer')[0]
          ?.children ?? [],
    };
  });
}

function subjectOf(node: PlainNode | undefined): string {
  const body = node?.type === 'lambda_expression' ? node.field('body') : node;
  const last = body?.type === 'block' ? body.children.at(-1) : body;
  return last?.text.replace(/;$/, '') ?? '';
}

/** AssertJ's `assertThat(a).isEqualTo(b)` and Hamcrest's `assertThat(a, equalTo(b))`. */
function fluent(
  given: readonly PlainNode[],
  last: { name?: string; arguments?: readonly PlainNode[] } | undefined,
): Expectation {
  const matcher = last ? undefined : given.at(-1);
  const name = last?.name ?? matcher?.field('name')?.raw ?? 'true';
  const expected = last?.arguments ?? matcher?.field('arguments')?.children ?? [];
  return assertion(
    name.replace(/Value$/, ''),
    subjectOf(given.at(last ? 0 : -2)),
    expected.map(({ text }) => text).join(', '),
  );
}

export function readExpectation(
  syntax: Syntax<PlainNode>,
  node: PlainNode,
): Expectation | undefined {
  if (node.type !== 'method_invocation') return undefined;
  const calls = linksOf(syntax, node).filter((link) => link.arguments);
  const { name = '', arguments: all = [] } = calls[0] ?? {};
  const last = calls.length > 1 ? calls.at(-1) : undefined;
  if (name === 'verify' && last) {
    const verb = all[1]?.raw.startsWith('never') ? 'notCalledWith' : 'calledWith';
    return assertion(
      verb,
      `${all[0]?.text}.${last.name}`,
      `(${last.arguments?.map(({ text }) => text).join(', ')})`,
    );
  }
  if (!/^assert[A-Z]/.test(name)) return undefined;
  if (name.startsWith('assertThat')) return fluent(all, last);
  // JUnit 4 puts the message first, and JUnit 5 last.
  const takes = /(True|False|Null|DoesNotThrow)$/.test(name) ? 1 : 2;
  const labelled =
    all.length > takes &&
    all[0]?.type === 'string_literal' &&
    all.at(-1)?.type !== 'string_literal';
  const [first, second] = labelled ? all.slice(1) : all;
  if (takes === 1) return assertion(name, subjectOf(first));
  const expected = first?.text.replace(/\.class$/, '') ?? '';
  return second && /Equals$|Same$|Throws|InstanceOf$/.test(name)
    ? expectedFirst(name, expected, subjectOf(second))
    : undefined;
}
