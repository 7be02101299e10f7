import { readFileSync } from 'node:fs';
import TestSequencer from '@jest/test-sequencer';

/** What makes a file slow, the slowest first. */
const slowCalls = ['startApp(', 'runAction('];

function rankOf({ path }) {
  const source = readFileSync(path, 'utf8');
  const rank = slowCalls.findIndex((call) => source.includes(call));
  return rank === -1 ? slowCalls.length : rank;
}

/** With no earlier run to go by, jest orders by size, and a small slow file would end the run alone. */
export default class Sequencer extends TestSequencer {
  async sort(tests) {
    const ranks = new Map(tests.map((test) => [test, rankOf(test)]));
    return (await super.sort(tests)).toSorted((a, b) => ranks.get(a) - ranks.get(b));
  }
}
