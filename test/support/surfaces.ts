import { readSurfaceFacts } from '../../src/facts/surface-facts.js';
import { openSubject } from '../../src/report/assemble.js';
import { wordContract } from '../../src/wording/contracts.js';
import { withTestChange } from './change.js';
import type { Files } from './repository.js';

export function surfacesOf(before: Files, after: Files) {
  return withTestChange({ 'README.md': '', ...before }, after, async (opened) => {
    const facts = await readSurfaceFacts(await openSubject(opened, { cache: false }));
    return { ...facts, contracts: facts.contracts.map(wordContract) };
  });
}

const marks = ['breaking', 'destructive', 'widens'];

/** Each contract of the given kinds as a sentence, with its marks: `GET /a is no longer served [breaking]`. */
export async function statementsOf(kinds: string, before: Files, after: Files) {
  const { contracts, skipped } = await surfacesOf(before, after);
  expect(skipped).toEqual([]);
  return contracts
    .filter(({ kind }) => kinds.split(' ').includes(kind))
    .map((contract) => {
      const applying = marks.filter((mark) => contract[mark]).map((mark) => ` [${mark}]`);
      return `${contract.name} ${contract.detail}${applying.join('')}`;
    });
}
