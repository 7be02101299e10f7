import { tally } from '../../collections.js';
import { evidenceOf } from '../conventions/majority.js';
import { verbVoiceOf, voicesOf } from '../conventions/tone.js';
import type { StyleRule } from './rule.js';

export const voice: StyleRule = {
  name: 'voice',
  severity: 'info',
  concern: 'wording',
  *check({ page, conventions: { voice: usual, verbs } }) {
    const uses = usual?.enforced ? voicesOf(page) : [];
    const [own, times = 0] = tally(uses.map(({ value }) => value))[0] ?? [];
    if (usual && own !== usual.value && times >= 3 && times >= 0.75 * uses.length) {
      yield {
        at: uses.find(({ value }) => value === own)?.at ?? 0,
        message: `This page says "${own}" where others say "${usual.value}" (${evidenceOf(usual)}).`,
      };
    }
    if (verbs?.enforced && verbs.value === 'active' && verbVoiceOf(page) === 'passive') {
      yield {
        at: page.frontMatter.end,
        message: `This page is mostly passive, where others are active (${evidenceOf(verbs)}).`,
      };
    }
  },
};
