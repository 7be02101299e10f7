import { languageOf } from '../page-paths.js';
import type { StyleRule } from './rule.js';

/** Only languages with a script of their own can be told from English without a dictionary. */
const scripts: [language: RegExp, script: RegExp][] = [
  [/^(ko|kr)/, /\p{Script=Hangul}/u],
  [/^(ja|jp|zh|cn)/, /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}]/u],
  [/^(ru|uk|bg)/, /\p{Script=Cyrillic}/u],
  [/^(ar|fa)/, /\p{Script=Arabic}/u],
];

export const untranslated: StyleRule = {
  name: 'untranslated',
  severity: 'info',
  concern: 'completeness',
  *check({ page }) {
    const language = languageOf(page.path);
    const script = scripts.find(([pattern]) => pattern.test(language))?.[1];
    if (!script) return;
    const english = [...page.prose.matchAll(/^[A-Z].*(?:\n *\S.*)*/gm)].find(
      ([paragraph]) =>
        !script.test(paragraph) && (paragraph.match(/\b(the|is|to|and|of)\b/g)?.length ?? 0) >= 3,
    );
    if (!english) return;
    const part = script.test(page.prose) ? 'paragraph' : 'page';
    yield { at: english.index, message: `This ${part} of the \`${language}\` docs is in English.` };
  },
};
