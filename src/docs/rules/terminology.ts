import { memoize } from '../../collections.js';
import { differs, termKey, type Glossary, type Term } from '../conventions/glossary.js';
import { evidenceOf } from '../conventions/majority.js';
import { eachWord, isInHeading } from '../conventions/words.js';
import type { Page } from '../page/page.js';
import { isExternal } from '../urls.js';
import { escapePattern } from '../../text/pattern.js';
import type { Problem, StyleRule } from './rule.js';

interface Misspelling {
  term: Term;
  word: string;
  start: number;
}

type Finder = (page: Page) => Misspelling[];

const finders = new WeakMap<Glossary, Finder>();

export const terminology: StyleRule = {
  name: 'terminology',
  severity: 'warning',
  concern: 'wording',
  check({ page, conventions: { glossary } }) {
    const find = finders.get(glossary) ?? createFinder(glossary);
    finders.set(glossary, find);
    return find(page)
      .filter((each) => !isCited(page, each))
      .map((each) => describe(page, each));
  },
};

function createFinder({ terms }: Glossary): Finder {
  const termFor = memoize((word: string) => {
    const term = terms.get(termKey(word));
    return term?.enforced && term.evidence && differs(term.value, term.kind, word) && term;
  });
  const given = [...terms.values()]
    .filter(({ evidence }) => !evidence)
    .map((term) => ({ term, pattern: spellingsOf(term) }));

  return (page) => {
    const found: Misspelling[] = [];
    eachWord(page, (word, start) => {
      const term = termFor(word);
      if (term) found.push({ term, word, start });
    });
    for (const { term, pattern } of given) {
      for (const { 0: word, index: start } of page.prose.matchAll(pattern)) {
        if (word !== term.value && word !== capitalise(term.value))
          found.push({ term, word, start });
      }
    }
    return found;
  };
}

/** Longest first, so that a variant which is part of the canonical form does not match inside it. */
function spellingsOf({ value, variants }: Term): RegExp {
  const escaped = [value, ...variants].toSorted((a, b) => b.length - a.length).map(escapePattern);
  return new RegExp(`(?<![\\w./@-])(?:${escaped.join('|')})(?![\\w/-]|\\.\\w)`, 'gi');
}

/** Quoted words, and the titles of other people's pages, are spelled as their source has them. */
function isCited(page: Page, { word, start, term }: Misspelling): boolean {
  const [before = '', after = ''] = [page.text[start - 1], page.text[start + word.length]];
  if (/["'“‘<]/.test(before) || /[(=]/.test(after)) return true;
  if (!term.evidence) return false;
  if (term.isCodeName && term.kind !== 'name' && word === termKey(term.value)) return true;
  return (
    page.references.some((reference) => reference.start <= start && start < reference.end) ||
    page.links.some(
      ({ label, url }) => label && label.start <= start && start < label.end && isExternal(url),
    )
  );
}

function describe(page: Page, { term, word, start }: Misspelling): Problem {
  const keepsCapital = /^[A-Z]/.test(word) && term.value === term.value.toLowerCase();
  const text = keepsCapital ? capitalise(term.value) : term.value;
  // A heading's anchor survives a change of case, but no other.
  const movesAnchor = text.toLowerCase() !== word.toLowerCase() && isInHeading(page, start);
  const isCertain = term.kind !== 'name' && !movesAnchor;
  return {
    at: start,
    severity: term.kind === 'name' ? 'info' : undefined,
    message: `Write "${text}", not "${word}" (${evidenceOf(term)}).`,
    edits: isCertain ? [{ start, end: start + word.length, text }] : undefined,
  };
}

function capitalise(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}
