/** The things in a sentence that can be looked up: names, quotations and numbers. */

import { escapePattern } from '../text/pattern.js';

const numberWords = new Map([
  ...'two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen'
    .split(' ')
    .map((word, index) => [word, index + 2] as const),
  ...'twenty thirty forty fifty sixty seventy eighty ninety hundred'
    .split(' ')
    .map((word, index) => [word, (index + 2) * 10] as const),
  ['dozen', 12],
  ['thousand', 1e3],
  ['million', 1e6],
  ['billion', 1e9],
]);

const numeral = /(?<![A-Za-z_\p{Nd}])\p{Nd}+(?:[.,_]\p{Nd}+)*/gu;
const grouped = /^\d{1,3}([,_]\d{3})+(\.\d+)?$/;

/** In one spelling, so that `12,000`, `12_000` and `12000` are the same. */
export function numbersIn(text: string): string[] {
  const written = (text.match(numeral) ?? []).flatMap((number) =>
    grouped.test(number) ? [number.replace(/[,_]/g, '')] : number.split(','),
  );
  const spelt = (text.toLowerCase().match(/[a-z]+/g) ?? []).flatMap(
    (word) => numberWords.get(word.replace(/s$/, '')) ?? [],
  );
  return [...written, ...spelt.map(String)];
}

const codeShapes = [
  /[a-z][A-Z]/,
  /^[A-Z]{2,}[a-z]{2}/,
  /_/,
  /^[A-Za-z]+\d/,
  /\w\w\.[A-Za-z]/,
  /\w::\w/,
  /\(\)$/,
  /^(--|[./]+)[A-Za-z]/,
  /\/.*\/|^(src|lib|app|tests?|docs|pkg|cmd|internal)\//,
];

/** Ordinary words that have the shape of code. */
const ordinary =
  /^(GitHub|GitLab|JavaScript|TypeScript|Node\.js|PostgreSQL|MySQL|GraphQL|OAuth|OpenAPI|WebSockets?|macOS|iOS)$/;

/** The words that are plainly code although they are not in backticks. */
export function bareNamesIn(text: string): string[] {
  return (text.match(/[\w$./:-]+(\(\))?/g) ?? [])
    .map((word) => word.replace(/[.:-]+$/, '').replace(/^\.{2,}(?!\/)/, ''))
    .flatMap((word) => (/^-|[./]/.test(word) ? [word] : word.split('-')))
    .filter((word) => !ordinary.test(word) && codeShapes.some((shape) => shape.test(word)));
}

export function quotationsIn(text: string): string[] {
  const quoted = text.matchAll(/["“„«「]([^"“”„«»「」]+)["”“»」]|(?<!\S)['‘]([^'‘’]+)['’](?!\w)/g);
  return [...quoted].map(([, double, single]) =>
    (double ?? single ?? '').trim().replace(/[.,]$/, ''),
  );
}

/** Gives a test for whole terms: `refund` is not found in `refundAll`. Spacing and quote style are free. */
export function termFinder(text: string): (term: string) => boolean {
  const held = compact(text);
  return (term) => {
    const wanted = compact(term.replace(/(?<=\w)\((…|\.\.\.)?\)$/, ''));
    const literal = escapePattern(wanted);
    const before = /^\w/.test(wanted) ? '(?<!\\w)' : '';
    const after = /\w$/.test(wanted) ? '(?!\\w)' : '';
    return new RegExp(before + literal + after).test(held);
  };
}

function compact(text: string): string {
  return text
    .normalize('NFKC')
    .replace(/[\u200B`]/g, '')
    .replaceAll('"', "'")
    .replace(/\s+/g, ' ')
    .replace(/ ?([(){}[\],;=<>+*?|&]) ?/g, '$1')
    .trim();
}
