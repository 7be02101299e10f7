import { readCodeFacts } from '../../src/facts/code-facts.js';
import { openSubject } from '../../src/report/assemble.js';
import { wordContract } from '../../src/wording/contracts.js';
import { withTestChange } from './change.js';
import type { Files } from './repository.js';

export function codeFactsOn(before: Files, after: Files) {
  return withTestChange(before, after, async (opened) => {
    const facts = await readCodeFacts(await openSubject(opened, { cache: false }));
    return { ...facts, contracts: facts.contracts.map(wordContract) };
  });
}

/** A contract as a reader meets it, with `!` before one that breaks callers. */
export function sentence({ breaking, name, detail }) {
  return `${breaking ? '! ' : ''}${name} ${detail}`;
}

/**
 * One test for each row of code before, code after and the contracts expected. All rows share one
 * commit, each in a folder of its own, since making a repository is what takes time.
 */
export function testContracts(file: string, rows: string[][], preamble = '') {
  let facts;

  function version(side) {
    return Object.fromEntries(
      rows.map((row, index) => [`case${index}/${file}`, `${preamble}${row[side]}\n`]),
    );
  }

  beforeAll(async () => {
    facts = await codeFactsOn(version(0), version(1));
  });

  it('reads every case', () => expect(facts.skipped).toEqual([]));

  it.each(rows.map(([before, after, ...expected], index) => ({ before, after, expected, index })))(
    '$before → $after',
    ({ expected, index }) => {
      const contracts = facts.contracts.filter(({ path }) => path.startsWith(`case${index}/`));
      expect(contracts.map(sentence).sort()).toEqual(expected.toSorted());
    },
  );
}
