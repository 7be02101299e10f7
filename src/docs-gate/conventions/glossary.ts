import { groupBy, sum, tally, unique } from '../../collections.js';
import type { Page } from '../page/page.js';
import { convention, type Convention } from './majority.js';
import { eachWord, isInHeading, isMidSentence } from './words.js';

export interface Term extends Convention<string> {
  /** `name` is a capitalised word that may also be an ordinary one, so only a person can fix it. */
  kind: 'cased' | 'acronym' | 'name' | 'compound';
  /** Other spellings that the pages use, or that settings name. */
  variants: string[];
  /** The pages also use it in lower case as code, so that spelling names a package or a field. */
  isCodeName?: boolean;
}

export interface Glossary {
  /** By `termKey`. */
  terms: Map<string, Term>;
  /** Whether the pages write a word with a capital, or without, in the middle of a sentence. */
  caseOf: (word: string) => 'capital' | 'lower' | undefined;
}

interface Usage {
  form: string;
  uses: number;
  pages: Set<Page>;
}

const cased =
  /^(?:[A-Z]+[a-z]+[A-Z]|[A-Z]{2,}[a-z]{2}|[a-z]{1,3}(?=[A-Z]{2,}$))[A-Za-z\d]*$|^[A-Z][a-z]+\.js$/;
/** Other words in capitals, such as REST and GET, are also ordinary words. */
const acronym =
  /^(?:[B-DF-HJ-NP-TV-XZ]{3,6}|API|URL|URI|CLI|JSON|YAML|TOML|ASCII|UUID|CPU|GPU|AWS)s?$/;
/** With a space or a hyphen these mean something else: "set up" is a verb and "setup" a noun. */
const twoWays =
  /^re-(sign|cover|form|creat|solve|sent|count|lease|store|serve|sort)|-(up|in|out|on|off|back|over|down)$/;

/** The spellings of one term share a key. */
export function termKey(word: string): string {
  return word.toLowerCase().replace(/(?<=\p{L})[-. ](?=\p{L})/gu, '');
}

export function learnGlossary(pages: readonly Page[], majority: number): Glossary {
  const usages = new Map<string, Usage>();
  const codeNames = new Map(tally(pages.flatMap(codeWordsOf)));
  for (const page of pages) {
    const { prose } = page;
    eachWord(page, (word, start) => {
      const isCapitalised = /^[A-Z][a-z-]*$/.test(word);
      // A capital that a sentence or a heading asks for says nothing about the word.
      if (isCapitalised && (!isMidSentence(prose, start) || isInHeading(page, start))) return;
      let usage = usages.get(word);
      if (!usage) usages.set(word, (usage = { form: word, uses: 0, pages: new Set() }));
      usage.uses += 1;
      usage.pages.add(page);
    });
  }

  const terms = new Map<string, Term>();
  for (const [key, forms] of groupBy(usages.values(), ({ form }) => termKey(form))) {
    const term = key.length >= 3 ? chooseTerm(forms, pages.length, majority) : undefined;
    if (term) terms.set(key, { ...term, isCodeName: (codeNames.get(key) ?? 0) > 1 });
  }

  function caseOf(word: string): ReturnType<Glossary['caseOf']> {
    const [capital = 0, lower = 0] = [word, word.toLowerCase()].map((f) => usages.get(f)?.uses);
    if (capital + lower === 0) return undefined;
    return lower >= 3 * capital ? 'lower' : 'capital';
  }
  return { terms, caseOf };
}

/** Code spans, and the commands that its code blocks run. */
export function codeWordsOf({ literals, fences, text }: Page): string[] {
  const spans = literals.code.map(({ start, end }) => text.slice(start + 1, end - 1));
  const commands = fences.flatMap(({ content }) => /^(?:\$ )?([a-z]+) /.exec(content)?.[1] ?? []);
  return unique([...spans, ...commands]);
}

function chooseTerm(forms: Usage[], sampled: number, majority: number): Term | undefined {
  const [best, ...others] = forms.toSorted((a, b) => b.pages.size - a.pages.size);
  if (!best || best.pages.size < 2) return undefined;
  const kind = kindOf(best.form);
  const share = best.uses / sum(forms.map(({ uses }) => uses));
  if (!kind || (kind === 'name' && (share < 0.95 || best.pages.size < sampled / 4)))
    return undefined;
  const users = new Set(forms.flatMap(({ pages }) => [...pages]));
  const learned = convention(best.form, best.pages.size, users.size, majority);
  const variants = others.map(({ form }) => form).filter((form) => differs(best.form, kind, form));
  return { ...learned, enforced: learned.enforced && share >= majority, kind, variants };
}

function kindOf(form: string): Term['kind'] | undefined {
  if (cased.test(form)) return 'cased';
  if (acronym.test(form)) return 'acronym';
  if (/^[A-Z][a-z]{2,}$/.test(form)) return 'name';
  return /^([a-z]+(-[a-z]+)?|[가-힣 ]+)$/.test(form) ? 'compound' : undefined;
}

/** Whether `word`, which shares the canonical form's key, is a misspelling of it. */
export function differs(canonical: string, kind: Term['kind'], word: string): boolean {
  if (word === canonical) return false;
  const lower = word.toLowerCase();
  if (kind === 'name') return word === canonical.toLowerCase();
  if (kind === 'compound') {
    const isIdentifier = word.includes('.') || /.[A-Z]/.test(word);
    return lower !== canonical && !isIdentifier && !twoWays.test(lower) && !twoWays.test(canonical);
  }
  // `webSocket`, `web-socket` and `WEBSOCKET` name a variable, a package and a constant.
  if (/^[a-z]+[A-Z]/.test(word) && /^[A-Z]/.test(canonical)) return false;
  if (word.includes('-') || (word.includes('.') && !canonical.includes('.'))) return false;
  return word !== word.toUpperCase();
}
