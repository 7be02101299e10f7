import { groupBy, tally, unique } from '../../collections.js';
import { languageOf } from '../page-paths.js';
import type { Heading } from '../page/blocks.js';
import type { Page } from '../page/page.js';
import type { Glossary } from './glossary.js';
import { convention, leastPages, type Convention } from './majority.js';

export interface Field extends Convention<string> {
  /** The line that sets it, when nearly every page has the same one. */
  usualLine?: string;
}

export function learnFields(pages: readonly Page[], majority: number): Field[] {
  const uses = pages.flatMap((page) =>
    [...page.frontMatter.fields].map(([name, value]) => ({ name, value, page })),
  );
  return [...groupBy(uses, ({ name }) => name)]
    .filter(([, { length }]) => length >= pages.length / 2)
    .map(([name, users]) => {
      const lines = users
        .filter(({ value }) => value)
        .map(({ page }) => fieldLine(page, name))
        .filter((line) => line !== undefined && !/: *[|>]/.test(line));
      const [line, same = 0] = tally(lines)[0] ?? [];
      const isUsual = same >= leastPages && same === users.length && !/position|order/.test(name);
      const learned = convention(name, users.length, pages.length, majority);
      return { ...learned, usualLine: isUsual ? line : undefined };
    });
}

function fieldLine(page: Page, name: string): string | undefined {
  const lines = page.text.slice(0, page.frontMatter.end).split('\n');
  return lines.find((line) => line.startsWith(`${name}:`));
}

/** How many top-level headings a page has. */
export function titleUseOf(page: Page): 'one' | 'none' | 'several' {
  const titles =
    page.headings.filter(({ level }) => level === 1).length +
    page.tags.filter(({ name, form }) => name === 'h1' && form === 'open').length;
  if (titles === 0) return 'none';
  return titles === 1 ? 'one' : 'several';
}

const minorWord =
  /^(with|from|into|onto|over|than|that|this|when|your|about|after|before|between|through|without|using|versus)$/i;

/** `undefined` when the heading reads the same in both cases, or its capitals may be names. */
export function caseOfHeading(
  page: Page,
  heading: Heading,
  glossary: Glossary,
): 'sentence' | 'title' | undefined {
  if (heading.level === 1 || !/^(en|$)/.test(languageOf(page.path))) return undefined;
  const written = page.prose.slice(heading.start, heading.end).replace(/^[#\s\d.]+/, '');
  // A colon or a dash starts a new phrase, whose first word has a capital either way.
  const words = written
    .split(/[:?.–—(/]| - /)
    .flatMap((phrase) => outsideNames(phrase.trim().split(/\s+/), glossary))
    .filter((word) => /^[A-Za-z][a-z]{3,}$/.test(word) && !minorWord.test(word));
  const capitals = words.filter((word) => /^[A-Z]/.test(word));
  const ordinary = capitals.filter((word) => glossary.caseOf(word) === 'lower');
  if (capitals.length < words.length) return ordinary.length === 0 ? 'sentence' : undefined;
  return ordinary.length > 0 || capitals.length > 1 ? 'title' : undefined;
}

/** The words after the first, less names and the capitals that continue them, as in "VS Code". */
function outsideNames(words: string[], glossary: Glossary): string[] {
  let isName = false;
  return words.filter((word, index) => {
    const startsName = /^.+[A-Z]/.test(word) || glossary.caseOf(word) === 'capital';
    isName = /[A-Z]/.test(word) && (isName || startsName);
    return index > 0 && !isName;
  });
}

export function sectionsOf(page: Page): Heading[] {
  return page.headings.filter(({ level }) => level === 2);
}

/** Pairs of sections that pages put in the same order. */
export function learnSectionOrder(pages: Page[], majority: number): Convention<string[]>[] {
  const outlines = pages.map((page) => unique(sectionsOf(page).map(({ title }) => title)));
  const uses = new Map(tally(outlines.flat()));
  const shared = outlines.map((outline) =>
    outline.filter((title) => (uses.get(title) ?? 0) >= leastPages).slice(0, 30),
  );
  const pairs = groupBy(shared.flatMap(orderedPairs), (pair) => pair.join('\n'));
  return [...pairs.values()]
    .flatMap(({ 0: pair, length }) => {
      if (!pair) return [];
      const reversed = pairs.get(pair.toReversed().join('\n'))?.length ?? 0;
      return [convention(pair, length, length + reversed, majority)];
    })
    .filter(({ enforced }) => enforced);
}

/** Each title with each that follows it. */
export function orderedPairs(titles: string[]): string[][] {
  return titles.flatMap((first, index) => titles.slice(index + 1).map((next) => [first, next]));
}

/** Tags that highlighters treat alike. Not `rs`: rustdoc compiles only blocks tagged `rust`. */
export const fenceAliases = [
  ['js', 'javascript'],
  ['ts', 'typescript'],
  ['py', 'python'],
  ['yml', 'yaml'],
  ['md', 'markdown'],
  ['rb', 'ruby'],
  ['go', 'golang'],
  ['sh', 'bash', 'shell'],
];
