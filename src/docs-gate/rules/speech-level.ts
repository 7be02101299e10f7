import { tally } from '../../collections.js';
import { evidenceOf } from '../conventions/majority.js';
import { speechLevelsOf } from '../conventions/tone.js';
import type { StyleRule } from './rule.js';

export const speechLevel: StyleRule = {
  name: 'speech-level',
  severity: 'warning',
  concern: 'wording',
  *check({ page, conventions: { speechLevel: usual } }) {
    const uses = speechLevelsOf(page);
    const [own, times = 0] = tally(uses.map(({ value }) => value))[0] ?? [];
    // Without a convention, a page should still agree with itself.
    const isClear = times >= 3 && times > uses.length / 2;
    if (!usual?.enforced && !isClear) return;
    const expected = usual?.enforced ? usual.value : own;
    const reason = usual?.enforced
      ? `pages here use ${expected} (${evidenceOf(usual)})`
      : `the rest of the page uses ${expected}`;
    for (const { at, value, ending } of uses.filter((use) => use.value !== expected)) {
      yield { at, subject: ending, message: `The ending "${ending}" is ${value}, but ${reason}.` };
    }
  },
};
