import { memoize } from '../../collections.js';
import type { Settings } from '../../config/settings.js';
import { admonitionsOf } from '../page/admonitions.js';
import type { Page } from '../page/page.js';
import { differs, termKey, type Glossary } from './glossary.js';
import { leastPages, vote, type Convention } from './majority.js';
import { caseOfHeading, fenceAliases, learnFields, learnSectionOrder } from './structure.js';
import { orderedPairs, titleUseOf, type Field } from './structure.js';
import { speechLevelsOf, verbVoiceOf, voicesOf } from './tone.js';

export type Conventions = ReturnType<typeof learnConventions>;

export function learnConventions(sample: Page[], glossary: Glossary, settings: Settings['docs']) {
  const pages = sample.length >= leastPages ? sample : [];
  const { majority, conventions: given } = settings;

  function ballot<Value>(choicesOf: (page: Page) => (Value | undefined)[]) {
    const choices = pages.map((page) => choicesOf(page).filter((each) => each !== undefined));
    return vote<Value>(choices, majority);
  }

  const givenOrder = given.sectionOrder && orderedPairs(given.sectionOrder).map(fixed);
  return {
    /** How many pages they were learned from. */
    pages: sample.length,
    glossary: withSettings(glossary, settings),
    fields: given.frontMatter?.map<Field>(fixed) ?? learnFields(pages, majority),
    title: ballot((page) => [titleUseOf(page)]),
    headingCase:
      chosen(given.headingCase) ??
      ballot((page) => page.headings.map((heading) => caseOfHeading(page, heading, glossary))),
    sectionOrder: givenOrder ?? learnSectionOrder(pages, majority),
    admonitions:
      chosen(given.admonitions) ??
      ballot((page) => admonitionsOf(page).map(({ syntax }) => syntax)),
    codeLanguage:
      chosen(given.codeLanguage) ?? ballot((page) => page.fences.map(({ info }) => info !== '')),
    fenceTags: fenceAliases.flatMap(
      (aliases) =>
        ballot((page) => page.fences.map(({ tag }) => aliases.find((each) => each === tag))) ?? [],
    ),
    voice: chosen(given.voice) ?? ballot((page) => voicesOf(page).map(({ value }) => value)),
    verbs: ballot((page) => [verbVoiceOf(page)]),
    speechLevel:
      chosen(given.speechLevel) ?? ballot((page) => speechLevelsOf(page).map(({ value }) => value)),
  };
}

function fixed<Value>(value: Value): Convention<Value> {
  return { value, enforced: true };
}

function chosen<Value>(value: Value | undefined): Convention<Value> | undefined {
  return value === undefined ? undefined : fixed(value);
}

/** A term from settings silences what was learned about it and about its variants. */
function withSettings(glossary: Glossary, settings: Settings['docs']) {
  const terms = new Map(glossary.terms);
  const named = [...settings.ignoreTerms, ...Object.entries(settings.terms).flat(2)];
  for (const word of named) terms.delete(termKey(word));
  for (const [canonical, variants] of Object.entries(settings.terms)) {
    terms.set(termKey(canonical), { ...fixed(canonical), kind: 'cased', variants });
  }
  const given = [...terms.values()].filter(({ evidence }) => !evidence);
  const termMisspelledAs = memoize((word: string) => {
    const term = terms.get(termKey(word));
    return term?.enforced && term.evidence && differs(term.value, term.kind, word) && term;
  });
  return { ...glossary, terms, given, termMisspelledAs };
}
