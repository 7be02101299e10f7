import type { Expectation } from '../outline/outline.js';
import type { PlainNode } from '../outline/plain-tree.js';
import { assertion, comparison, expectedFirst } from '../outline/relations.js';
import { chainOf, type Syntax, type TestSite } from '../outline/syntax.js';

function statementsOf(block: PlainNode | undefined): PlainNode[] {
  return block?.part('statement_list')?.children ?? block?.children ?? [];
}

/** The rows of `[]struct{…}{…}`, or of a map of such, when the statement declares one. */
function rowsOf(statement: PlainNode): PlainNode[] {
  if (!/^(short_var|var)_declaration$|^for_statement$/.test(statement.type)) return [];
  const table = statement.descendants('composite_literal')[0];
  const isTable = table?.field('type')?.descendants('struct_type').length;
  return isTable ? (table.field('body')?.children ?? []) : [];
}

export function findTests(syntax: Syntax<PlainNode>, root: PlainNode): TestSite<PlainNode>[] {
  function siteOf(
    node: PlainNode,
    body: PlainNode | undefined,
    title: string,
    suite: string,
  ): TestSite<PlainNode>[] {
    const subtests: TestSite<PlainNode>[] = [];
    const statements = statementsOf(body).filter((statement) => {
      const call = statement.children[0];
      const [name, callback] = call?.field('arguments')?.children ?? [];
      const subtitle =
        name && call?.field('function')?.field('field')?.raw === 'Run' && syntax.stringOf(name);
      if (subtitle) subtests.push(...siteOf(statement, callback?.field('body'), subtitle, title));
      return !subtitle;
    });
    const rows = statements.flatMap(rowsOf);
    const steps = statements.filter(
      (each) => each.type === 'for_statement' || rowsOf(each).length === 0,
    );
    // A function that only groups subtests is no test itself.
    return subtests.length > 0 && rows.length === 0
      ? subtests
      : [{ node, title, suite, statements: steps, rows }, ...subtests];
  }

  return root.children.flatMap((node) => {
    const title = node.field('name')?.raw ?? '';
    const isTest =
      /^Test(?![a-z]|Main$)/.test(title) &&
      (node.type === 'method_declaration' || node.field('parameters')?.raw.includes('.T'));
    return isTest ? siteOf(node, node.field('body'), title, '') : [];
  });
}

/** The values that `if got, want := a, b; …` gives its names. */
function valuesOf(initializer: PlainNode | undefined): Map<string, PlainNode | undefined> {
  const names = initializer?.field('left')?.children ?? [];
  const values = initializer?.field('right')?.children ?? [];
  const paired = names.length === values.length ? names : [];
  return new Map(paired.map(({ raw }, index) => [raw, values[index]]));
}

function compared(
  syntax: Syntax<PlainNode>,
  call: PlainNode | undefined,
  denial = '',
): Expectation | undefined {
  const [first, second] = call?.field('arguments')?.children ?? [];
  const name = call ? (chainOf(syntax, call).at(-1) ?? '') : '';
  if (!first || !second) return undefined;
  if (name === 'Contains') return assertion(`${denial} contains`, first.text, second.text);
  if (!/^(Diff|DeepEqual|Equal|Is|Compare)$/.test(name)) return undefined;
  const [actual, expected] = /want|expect/i.test(first.raw) ? [second, first] : [first, second];
  return assertion(`${denial} equal`, actual.text, expected.text);
}

const contraries: Record<string, string> = {
  '!=': '==',
  '==': '!=',
  '<': '>=',
  '>': '<=',
  '<=': '>',
  '>=': '<',
};

/** `if got != want { t.Errorf(…) }` expects the opposite of its condition. */
function guarded(syntax: Syntax<PlainNode>, node: PlainNode): Expectation | undefined {
  const fails = statementsOf(node.field('consequence')).some(({ raw }) =>
    /^\w+\.(Error|Fatal|Fail)/.test(raw),
  );
  const test = node.field('condition');
  if (!fails || !test) return undefined;
  const values = valuesOf(node.field('initializer'));
  const [left, right] = [test.field('left'), test.field('right')].map(
    (side) => side && (values.get(side.raw) ?? side),
  );
  const operator = test.field('operator')?.raw ?? '';
  const operand = test.field('operand');
  if (operator === '!') return compared(syntax, operand) ?? assertion('true', operand?.text ?? '');
  const contrary = contraries[operator];
  if (!left || !right || !contrary)
    return compared(syntax, test, 'not') ?? assertion('false', test.text);
  if (right.raw === 'nil' && /^err\w*$/.test(test.field('left')?.raw ?? '')) {
    return assertion(operator === '!=' ? 'noError' : 'error', left.text);
  }
  const difference = right.raw === '""' && operator === '!=' ? compared(syntax, left) : undefined;
  const swapped = /^want|^expect/i.test(left.raw) && /^[!=]=$/.test(operator);
  const [actual, expected] = swapped ? [right, left] : [left, right];
  return difference ?? comparison(actual.text, contrary, expected.text);
}

export function readExpectation(
  syntax: Syntax<PlainNode>,
  node: PlainNode,
): Expectation | undefined {
  if (node.type === 'if_statement') return guarded(syntax, node);
  if (node.type !== 'call_expression') return undefined;
  const [library, method] = chainOf(syntax, node);
  if (!method || method === 'New' || (library !== 'assert' && library !== 'require'))
    return undefined;
  const given = node.field('arguments')?.children.map(({ text }) => text) ?? [];
  const [first = '', second = ''] = /^(t|tb|\w+\.T\(\))$/.test(given[0] ?? '')
    ? given.slice(1)
    : given;
  const name = method.replace(/(?<!O)f$/, '');
  return /^(Not)?(Equal|EqualValues|Same|JSONEq|InDelta|Regexp)$/.test(name)
    ? expectedFirst(name, first, second)
    : assertion(name, first, second);
}
