import type { Signal, TestCase } from '../../facts/code-schema.js';
import type { Report } from '../../report/schema.js';
import { words } from '../../text/phrases.js';
import { signalsOf } from './symbols.js';
import { testView } from './tests.js';

const unusual =
  /\b(empty|missing|invalid|malformed|null|undefined|none|unknown|expired|duplicate|time ?out|errors?|fails?|rejects?|refuses?|throws?|raises?|without|exceeds?|too|negative|zero|not found)\b/;

export type EdgeCase = { error: Signal; test?: TestCase } | { test: TestCase };

/** The errors that the change adds, then its new tests whose titles speak of unusual input. */
export function edgeCasesOf(report: Report): EdgeCase[] {
  const tests = report.tests.filter((test) => test.change !== 'removed');
  const errors = signalsOf(report, 'error').map((error) => ({
    error,
    test: tests.find((test) => expects(test, error)),
  }));
  const claimed = new Set(errors.map(({ test }) => test));
  const tested = tests
    .filter((test) => test.change === 'added' && test.expectations.length > 0 && !claimed.has(test))
    .filter((test) => unusual.test(words(test.title).join(' ')));
  return [...errors, ...tested.map((test) => ({ test: testView(test) }))];
}

/** Only the message ties a test to one error: many share a type. */
function expects(test: TestCase, error: Signal): boolean {
  const message = words(error.text).join(' ');
  return test.expectations.some(({ expected }) => {
    const wanted = words(expected).join(' ');
    if (Math.min(message.length, wanted.length) < 8) return false;
    return wanted.includes(message) || (wanted.includes(' ') && message.includes(wanted));
  });
}
