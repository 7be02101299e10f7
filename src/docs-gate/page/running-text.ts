import type { Page } from './page.js';
import type { Span } from './spans.js';

// Site generators invent marks without end, so these patterns say what a sentence looks like instead.

/** Punctuation outside ASCII, or a script that sets no space around a Latin word. */
const foreign = String.raw`[^\p{ASCII}\p{Script=Latin}]`;
const opensWord = new RegExp(String.raw`(?:^|[\s>|]|${foreign})[(\[*_~]*$`, 'u');
const closesWord = new RegExp(
  String.raw`^(?:'s)?[*_~)"'.,;:!?]*(?:$|[\s<|]|\\$|\[\^|\](?!\[\])|${foreign})`,
  'u',
);
/** `/// tip`, `:sync: python`, `% a comment`, `<<< ./a.js`: no sentence starts so. */
const directive = /^[\s>]*(?:[/%@\\=;^$&]|:\S|[!?+<]{3}|-+8<|\.\. )/;
const flag = /(?:^|\s)--?[a-z][\w-]* $/;
const option = /^\W*[a-z_][\w-]*: +$/;
const definition = /^(?::| +[-–—] | +\().*/;

/** A line may be megabytes long. */
const reach = 200;

function around(page: Page, text: string, { start, end }: Span): [string, string] {
  const line = page.lines.at(start);
  return [
    text.slice(Math.max(page.lines.start(line), start - reach), start),
    text.slice(end, Math.min(page.lines.end(line), end + reach)),
  ];
}

/** Whether it is a word of the text, and no part of an address, a path, a command or a site's syntax. */
export function isWord(page: Page, span: Span): boolean {
  const [before, after] = around(page, page.markup, span);
  const lineStart = page.lines.start(page.lines.at(span.start));
  if (directive.test(page.markup.slice(lineStart, lineStart + reach))) return false;
  return opensWord.test(before) && closesWord.test(after) && !flag.test(before);
}

/** Alone in its line or cell, or on either side of `key: value`, a word is as likely a name or a value. */
export function standsAlone(page: Page, span: Span): boolean {
  const [left, right] = around(page, page.prose, span);
  const [before = '', after = ''] = [left.split('|').at(-1), right.split('|')[0]];
  if (/[\p{L}\u0001.,;!?]/u.test(after.replace(definition, ''))) return false;
  return !/[\p{L}\u0001]/u.test(before) || option.test(before);
}

/** Quotes, bold and brackets around a word mark what a reader types, picks or sees on a screen. */
export function isSetOff(page: Page, span: Span): boolean {
  const [before, after] = around(page, page.prose, span);
  const [left, right] = around(page, page.markup, span);
  return (
    (/(?:^|[\s([*_])["“][^"”]*$/.test(before) && /["”]/.test(after)) ||
    (/(?:^|[\s(])['‘]\w[^'’]*$/.test(before) && /['’](?!\w)/.test(after)) ||
    (/(?:\*\*|__|<b>|<strong>|\()$/.test(left) && /^(?:\*\*|__|<\/|\))/.test(right))
  );
}

/** The capitalised words on either side, with which it may form a longer name. */
export function capitalsBeside(page: Page, span: Span): (Span & { word: string })[] {
  const [before, after] = around(page, page.prose, span);
  const [previous, next] = [/\b[A-Z]\w+(?= $)/.exec(before), /(?<=^ )[A-Z]\w+/.exec(after)];
  return [
    previous && { word: previous[0], start: span.start - before.length + previous.index },
    next && { word: next[0], start: span.end + 1 },
  ].flatMap((each) => (each ? { ...each, end: each.start + each.word.length } : []));
}

export function opensSentence(page: Page, span: Span): boolean {
  const [before] = around(page, page.prose, span);
  const above = page.lines.text(page.lines.at(span.start) - 1);
  const lead = /^[\s>*_[(]*$/.test(before) && /^[\s>]*[^\s#>]/.test(above) ? above : before;
  return /(?:^[^\p{L}\u0001]*|[.!?|][^\p{L}\p{N}\u0001]*)$/u.test(lead);
}
