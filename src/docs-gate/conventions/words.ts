import type { Page } from '../page/page.js';

/** Paths, package names and addresses are one word, so that their parts are not judged. */
const latinWord = /[@$#./\\-]{0,3}[A-Za-zÀ-ɏ\d_]+(?:[-./@:\\=]+[A-Za-zÀ-ɏ\d_]+)*/g;
const koreanRun = /[가-힣]+(?: [가-힣]+)*/g;
const particle = /(?<=.)(에서는|으로|에서|에는|입니다|을|를|이|가|은|는|의|에|로|와|과|도|만)$/;

type WordVisitor = (word: string, start: number) => void;

export function eachWord({ prose }: Page, visit: WordVisitor): void {
  for (const word of prose.matchAll(latinWord)) visit(word[0], word.index);
  for (const run of prose.matchAll(koreanRun)) eachKoreanTerm(run[0], run.index, visit);
}

/** Korean compounds vary in their spacing, so each pair of words counts as a term too. */
function eachKoreanTerm(run: string, offset: number, visit: WordVisitor): void {
  let previous = '';
  let start = offset;
  for (const word of run.split(' ')) {
    const stem = word.replace(particle, '');
    if (stem.length >= 3) visit(stem, start);
    const isNoun =
      previous.length >= 2 && !/[을를이가은는의에로와과도만고서한할된될]$/.test(previous);
    if (isNoun) visit(`${previous} ${stem}`, start - previous.length - 1);
    previous = word;
    start += word.length + 1;
  }
}

/** Whether a lower-case word comes right before, so that a capital here is the word's own. */
export function isMidSentence(prose: string, start: number): boolean {
  return prose[start - 1] === ' ' && /[a-z,]/.test(prose[start - 2] ?? '');
}

export function isInHeading({ markup, lines }: Page, offset: number): boolean {
  const line = lines.at(offset);
  const [start, next] = [lines.start(line), lines.start(line + 1)];
  return (
    /^[ >]*#/.test(markup.slice(start, start + 8)) ||
    /^(===|---)/.test(markup.slice(next, next + 3))
  );
}
