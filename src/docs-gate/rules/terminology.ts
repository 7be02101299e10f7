import { codeWordsOf, termKey, type Glossary, type Term } from '../conventions/glossary.js';
import type { Conventions } from '../conventions/learn.js';
import { evidenceOf } from '../conventions/majority.js';
import { eachWord, isInHeading } from '../conventions/words.js';
import { languageOf } from '../page-paths.js';
import type { Page } from '../page/page.js';
import {
  capitalsBeside,
  isSetOff,
  isWord,
  opensSentence,
  standsAlone,
} from '../page/running-text.js';
import { within, type Span } from '../page/spans.js';
import { isExternal } from '../urls.js';
import { escapePattern } from '../../text/pattern.js';
import type { Problem, StyleRule } from './rule.js';

interface Misspelling extends Span {
  term: Term;
  word: string;
}

export const terminology: StyleRule = {
  name: 'terminology',
  severity: 'warning',
  concern: 'wording',
  check({ page, conventions: { glossary } }) {
    const found = misspellings(page, glossary).filter(
      (each) => isWord(page, each) && !isCited(page, each),
    );
    const code = new Set(found.length > 0 ? codeWordsOf(page) : []);
    return found.map((each) =>
      describe(page, each, !mayBeCode(each, code) && isCertain(page, each, glossary)),
    );
  },
};

function misspellings(page: Page, glossary: Conventions['glossary']): Misspelling[] {
  const found: Misspelling[] = [];
  eachWord(page, (word, start) => {
    const term = glossary.termMisspelledAs(word);
    if (term) found.push({ term, word, start, end: start + word.length });
  });
  for (const term of glossary.given) {
    for (const { 0: word, index: start } of page.prose.matchAll(spellingsOf(term))) {
      if (word !== term.value && word !== capitalise(term.value))
        found.push({ term, word, start, end: start + word.length });
    }
  }
  return found;
}

/** Longest first, so that a variant which is part of the canonical form does not match inside it. */
function spellingsOf({ value, variants }: Term): RegExp {
  const escaped = [value, ...variants].toSorted((a, b) => b.length - a.length).map(escapePattern);
  return new RegExp(`(?<![\\w./@-])(?:${escaped.join('|')})(?![\\w/-]|\\.\\w)`, 'gi');
}

/** Quoted words, and the titles of other people's pages, are spelled as their source has them. */
function isCited(page: Page, { word, start, term }: Misspelling): boolean {
  if (/[“‘]/.test(page.text[start - 1] ?? '')) return true;
  if (!term.evidence) return false;
  if (term.isCodeName && term.kind !== 'name' && word === termKey(term.value)) return true;
  return (
    within(page.references, start) !== undefined ||
    page.links.some(({ label, url }) => label && within([label], start) && isExternal(url))
  );
}

function describe(page: Page, found: Misspelling, isFixable: boolean): Problem {
  const { term, word, start, end } = found;
  // The capitals of "CLI" are its own, and say nothing of its place in the sentence.
  const hasCapital = /^[A-Z]{2}/.test(word) ? opensSentence(page, found) : /^[A-Z]/.test(word);
  const isLower = term.value === term.value.toLowerCase();
  const text = hasCapital && isLower ? capitalise(term.value) : term.value;
  return {
    at: start,
    severity: term.kind === 'name' ? 'info' : undefined,
    message: `Write "${text}", not "${word}" (${evidenceOf(term)}).`,
    edits: isFixable ? [{ start, end, text }] : undefined,
  };
}

/** A key such as `params`, or a class such as `Url`, whose backticks were left off this once. */
function mayBeCode({ word, term }: Misspelling, code: ReadonlySet<string>): boolean {
  const isClassName = /^[A-Z][a-z]/.test(word) && word.toUpperCase() === term.value;
  return code.has(word) && (isClassName || termKey(word) !== termKey(term.value));
}

function isCertain(page: Page, found: Misspelling, glossary: Glossary): boolean {
  const { term, word, start } = found;
  if (term.kind === 'name') return false;
  if (/^[a-z]/.test(word) && (standsAlone(page, found) || isSetOff(page, found))) return false;
  // Settings that name "Go" or "Node" do not mean the verb, or the node of a tree.
  const isUnlisted = /^[a-z]/.test(word) && !term.variants.includes(word);
  if (term.value.toLowerCase() === word.toLowerCase()) {
    // Capitals on an ordinary word mark a title, a name or a keyword.
    if (term.value === term.value.toLowerCase()) return false;
    return !(isUnlisted && /^[A-Z][a-z]*$/.test(term.value));
  }
  // A heading's anchor survives a change of case, but no other.
  if (isInHeading(page, start)) return false;
  if (termKey(term.value) === termKey(word)) return true;
  if (isUnlisted || isSetOff(page, found) || isLinked(page, found)) return false;
  if (isInName(page, found, glossary)) return false;
  // "These docs are" cannot become "these documentation are".
  if (/^[a-z]+s$/.test(word) && !term.value.endsWith('s')) return false;
  // Another word may need another article, and "dir" is no directory in German.
  const hasArticle = /\ban?\s[\s*_[]*$/i.test(page.prose.slice(Math.max(0, start - 12), start));
  if (hasArticle && word[0]?.toLowerCase() !== term.value[0]?.toLowerCase()) return false;
  return /^(en\b|$)/.test(languageOf(page.path)) || !/^[ -~]+$/.test(word);
}

/** "Prisma Postgres" and "JS Bin" are names, but the capital of "Use Postgres" is the sentence's. */
function isInName(page: Page, found: Misspelling, { caseOf }: Glossary): boolean {
  return (
    /^[A-Z]/.test(found.word) &&
    capitalsBeside(page, found).some(
      (each) => !opensSentence(page, each) || caseOf(each.word) === 'capital',
    )
  );
}

/** A link's text is often another page's title. */
function isLinked({ links, references, markup }: Page, { start, end }: Span): boolean {
  const labels = [...links.flatMap(({ label }) => label ?? []), ...references];
  return (
    within(labels, start) !== undefined ||
    /^[^<[\n]*(?:<\/a>|\]\[)/i.test(markup.slice(end, end + 200))
  );
}

function capitalise(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}
