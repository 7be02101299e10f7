import { evidenceOf } from '../conventions/majority.js';
import { fenceAliases } from '../conventions/structure.js';
import type { StyleRule } from './rule.js';

export const codeLanguage: StyleRule = {
  name: 'code-language',
  severity: 'warning',
  concern: 'presentation',
  *check({ page, conventions: { codeLanguage: named, fenceTags } }) {
    for (const { info, tag, start } of page.fences) {
      if (info === '' && named?.enforced && named.value) {
        const message = `This code block names no language, though others do (${evidenceOf(named)}); use \`text\` for plain output.`;
        yield { at: start, message };
      }
      const aliases = fenceAliases.find((each) => each.includes(tag));
      const usual = fenceTags.find(({ value }) => aliases?.includes(value));
      if (!usual?.enforced || usual.value === tag) continue;
      const at = page.text.indexOf(tag, start);
      yield {
        at,
        severity: 'info',
        message: `Code blocks here are tagged \`${usual.value}\` (${evidenceOf(usual)}), not \`${tag}\`.`,
        edits: [{ start: at, end: at + tag.length, text: usual.value }],
      };
    }
  },
};
