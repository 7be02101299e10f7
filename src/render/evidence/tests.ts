import type { ChangedSymbol, TestCase } from '../../facts/code-schema.js';
import { invocationIn } from './arguments.js';
import { capped } from './capped.js';
import { snippetView } from './snippets.js';

type Expectation = TestCase['expectations'][number];

const mostExpectations = 6;

function statesValue({ expected }: Expectation): boolean {
  return !/^(|truthy|falsy|true|false|nil|null|none|undefined)$/i.test(expected);
}

/** A test's first checks are often about its set-up; its point comes last. */
export function testView(test: TestCase) {
  const { expectations } = test;
  const telling = expectations.findLast(
    (expectation) => statesValue(expectation) && !/^does not|^is not/.test(expectation.relation),
  );
  return { ...test, point: telling ?? expectations.at(-1) };
}

function merit({ change, exercises, inputs, expectations }: TestCase): number {
  const isShort = inputs.length > 0 && inputs.join('\n').length < 600;
  const succeeds = !expectations.some(({ relation }) => /throw|raise|reject/.test(relation));
  return (
    Number(change === 'added') * 5 +
    Number(exercises.length > 0) * 4 +
    Number(isShort) * 3 +
    Number(succeeds)
  );
}

/** The test that best shows some code at work: new, on its symbols, and with values to show. */
export function exampleOf({ tests, symbols }: { tests: TestCase[]; symbols: ChangedSymbol[] }) {
  const [test, ...others] = tests
    .filter(({ expectations }) => expectations.length > 0)
    .sort((a, b) => merit(b) - merit(a));
  if (!test) return undefined;

  const statements = test.inputs.filter((input) => !/^(use|import|from) /.test(input));
  const valued = test.expectations.filter(statesValue);
  const isCrowded = test.expectations.length > mostExpectations && valued.length > 2;
  const steps = (isCrowded ? valued : test.expectations).slice(-mostExpectations);
  return {
    ...testView(test),
    exercises: test.exercises.filter((name) =>
      symbols.some((symbol) => symbol.name === name && symbol.kind !== 'type'),
    ),
    invocation: invocationIn(test, symbols),
    setUp: snippetView({ path: test.path, before: '', after: statements.join('\n') }),
    steps,
    otherChecks: test.expectations.length - steps.length,
    others: capped(others.map(testView), 4),
  };
}
