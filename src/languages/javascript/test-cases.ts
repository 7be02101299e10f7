import type { Node } from '@babel/types';
import type { Expectation } from '../outline/outline.js';
import { assertion, comparison } from '../outline/relations.js';
import { linksOf, type Syntax, type TestSite } from '../outline/syntax.js';

const modifier =
  '(\\.(only|skip|each|for|concurrent|serial|sequential|failing|fails|skipIf|runIf))*';
const testCall = new RegExp(`^(it|test|specify|Deno\\.test|t\\.test)${modifier}$`);
const suiteCall = new RegExp(`^(describe|suite|context|test\\.describe)${modifier}$`);

function statementsOf(callback: Node | undefined): Node[] | undefined {
  if (callback?.type !== 'ArrowFunctionExpression' && callback?.type !== 'FunctionExpression')
    return undefined;
  return callback.body.type === 'BlockStatement' ? callback.body.body : [callback.body];
}

/** The rows given to `it.each`, as an array or as a template. */
function rowsOf(callee: Node): Node[] {
  if (callee.type === 'TaggedTemplateExpression') return [callee.quasi];
  const table = callee.type === 'CallExpression' ? callee.arguments[0] : undefined;
  return table?.type === 'ArrayExpression' ? table.elements.flatMap((row) => row ?? []) : [];
}

export function findTests(syntax: Syntax<Node>, root: Node): TestSite<Node>[] {
  const sites: TestSite<Node>[] = [];

  function visit(node: Node, suites: string[]): void {
    let inner = suites;
    const statements =
      node.type === 'CallExpression' && node.arguments.map(statementsOf).find(Boolean);
    if (statements && node.arguments[0]) {
      const { callee } = node;
      const links = linksOf(
        syntax,
        callee.type === 'TaggedTemplateExpression' ? callee.tag : callee,
      );
      const name = links.flatMap((link) => link.name ?? []).join('.');
      const isTest = testCall.test(name) && !links[0]?.receiver;
      if (isTest || suiteCall.test(name)) {
        const title = syntax.stringOf(node.arguments[0]) ?? syntax.text(node.arguments[0]);
        if (isTest)
          sites.push({ node, title, suite: suites.join(' › '), statements, rows: rowsOf(callee) });
        inner = [...suites, title];
        if (name === 'it') return;
      }
    }
    for (const child of syntax.children(node)) visit(child, inner);
  }

  visit(root, []);
  return sites;
}

/** `() => parse('')` stands for the call that it makes. */
function subjectOf(syntax: Syntax<Node>, node: Node | undefined): string {
  const [only, ...more] = statementsOf(node) ?? [];
  const subject = only && more.length === 0 ? only : node;
  return subject ? syntax.text(subject) : '';
}

function truthOf(syntax: Syntax<Node>, node: Node): Expectation {
  const compared =
    node.type === 'BinaryExpression' &&
    comparison(syntax.text(node.left), node.operator, syntax.text(node.right));
  return compared || assertion('ok', syntax.text(node));
}

export function readExpectation(syntax: Syntax<Node>, node: Node): Expectation | undefined {
  if (node.type !== 'CallExpression' && node.type !== 'MemberExpression') return undefined;
  const links = linksOf(syntax, node);
  const names = links.flatMap((link) => link.name ?? []);
  const calls = links.flatMap((link) => (link.arguments ? [link.arguments] : []));
  const [first, second] = calls[0] ?? [];
  if (!first) return undefined;

  if (names[0] === 'expect' || names[0] === 'expectTypeOf') {
    if (!links[1]?.arguments && names[1] !== 'soft') return undefined;
    const matcher = names.slice(1).filter((name) => !/^(soft|resolves|rejects)$/.test(name));
    if (matcher.length === 0) return undefined;
    const expected = (calls[1] ?? []).map(syntax.text).join(', ');
    const name = matcher.join('.').replace(/EqualTypeOf$/, 'OfType');
    const found = assertion(name, subjectOf(syntax, first), expected);
    const rejected = names.includes('rejects') && !/throw/i.test(name);
    return rejected ? { ...found, actual: `the rejection of ${found.actual}` } : found;
  }

  const name = /^(?:t\.)?assert(?:\.strict\b)?\.?(\w*)$/.exec(names.join('.'))?.[1];
  if (name === undefined || name === 'fail') return undefined;
  if (name === '' || name === 'ok') return truthOf(syntax, first);
  return assertion(name, subjectOf(syntax, first), second && syntax.text(second));
}
