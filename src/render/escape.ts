/** Invisible, and enough to stop GitHub from reading `@name` or `#12`. A backslash is not. */
const separator = '\u200B';

const terminalSequence = /\u001b\[[0-?]*[ -/]*[@-~]/g;
/** Control characters, the marks that reorder text, and what XML forbids. */
const unprintable = /[\0-\x08\x0B-\x1F\x7F-\x9F\u202A-\u202E\u2066-\u2069\uFFFE\uFFFF]|\p{Cs}/gu;
const address = /((?:(?:https?|ftp):\/\/|www\.)[^\s<>`]*[^\s<>`.,;:!?)'"\]])/i;
const backtickSpan = /(?<!`)(`+)(?!`)(.+?)(?<!`)\1(?!`)/g;

const markdownSyntax = new RegExp(
  [
    /[\\`*[\]|~$]/,
    // An underscore inside a word starts no emphasis.
    /(?<![\p{L}\d])_|_(?![\p{L}\d])/u,
    /&(?=#?\w+;)/,
    /^[#>+=-]/,
    /(?<=^\d+)[.)](?= |$)/,
  ]
    .map((pattern) => pattern.source)
    .join('|'),
  'gu',
);

export interface Span {
  text: string;
  code: boolean;
}

/** Text that cannot move the cursor, recolour the screen or reorder itself. Lines and tabs stay. */
export function escapeTerminal(text: string): string {
  return text.replace(terminalSequence, '').replace(unprintable, '');
}

export function escapeLine(text: string): string {
  return escapeTerminal(text.replace(/[\s\u0085]+/g, ' ')).trim();
}

/** Breaks mentions and issue references, and with them every closing keyword. */
export function defuse(text: string): string {
  return text.replace(/@(?=[\w-])|#(?=\d)|gh-(?=\d)/gi, `$&${separator}`);
}

/** Splits text whose code is in backticks. */
export function spansOf(text: string): Span[] {
  const line = escapeLine(text);
  const spans: Span[] = [];
  let position = 0;
  for (const match of line.matchAll(backtickSpan)) {
    spans.push({ text: line.slice(position, match.index), code: false });
    spans.push({ text: (match[2] ?? '').trim(), code: true });
    position = match.index + match[0].length;
  }
  spans.push({ text: line.slice(position), code: false });
  return spans.filter((span) => span.text !== '');
}

/** One line of Markdown that shows `text` as typed. It mentions nobody, links nowhere and closes nothing. */
export function escapeMarkdown(text: string): string {
  return markdownOf([{ text: escapeLine(text), code: false }]);
}

/** As `escapeMarkdown`, but backtick spans stay code. */
export function escapeProse(text: string): string {
  return markdownOf(spansOf(text));
}

function markdownOf(spans: Span[]): string {
  return spans
    .flatMap((span) => (span.code ? [span] : withAddressesAsCode(span.text)))
    .map((span, index, all) => {
      if (!span.code) return escapeWords(span.text, index === 0);
      // Two spans that touch would read as one longer delimiter.
      return (all[index - 1]?.code ? separator : '') + codeSpan(span.text);
    })
    .join('');
}

function withAddressesAsCode(text: string): Span[] {
  return text
    .split(address)
    .map((part, index) => ({ text: part, code: index % 2 === 1 }))
    .filter((span) => span.text !== '');
}

function escapeWords(text: string, opensLine: boolean): string {
  const escaped = (opensLine ? text : ` ${text}`).replace(markdownSyntax, '\\$&');
  return defuse(opensLine ? escaped : escaped.slice(1)).replaceAll('<', '&lt;');
}

function longestBacktickRun(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
}

/** In a table cell its pipes need a backslash too; `renderTemplate` sees to that. */
export function codeSpan(text: string): string {
  const line = escapeLine(text);
  if (line === '') return '';
  const delimiter = '`'.repeat(longestBacktickRun(line) + 1);
  const padding = line.includes('`') ? ' ' : '';
  return `${delimiter}${padding}${line}${padding}${delimiter}`;
}

/** A fenced block that nothing in `text` can close. It must start at the beginning of a line. */
export function codeFence(text: string, language = ''): string {
  const body = escapeTerminal(text).replace(/\n+$/, '');
  const fence = '`'.repeat(Math.max(3, longestBacktickRun(body) + 1));
  return `${fence}${language.replace(/[^\w+-]/g, '')}\n${body}\n${fence}`;
}

/** Anything but an http(s) address gives the text alone. */
export function markdownLink(text: string, url: string): string {
  if (!/^https?:\/\//i.test(url)) return escapeMarkdown(text);
  const destination = escapeLine(url).replace(
    /[ ()<>\\`|"]/g,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  return `[${escapeMarkdown(text)}](${destination})`;
}

const entities: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

/** For the text and quoted attributes of HTML and SVG. */
export function escapeHtml(text: string): string {
  return escapeTerminal(text).replace(/[&<>"']/g, (character) => entities[character] ?? '');
}

/** A Mermaid label, with every character that could be syntax written as an entity. Never empty. */
export function escapeMermaid(text: string): string {
  const label = escapeLine(text)
    .replace(
      /[^\p{L}\p{N} .,/_?!'+=()…·-]|(?<![\p{L}\d])_|_(?![\p{L}\d])/gu,
      (character) => `#${character.codePointAt(0)};`,
    )
    // Mermaid finds `direction TB` anywhere on a line, even inside quotes.
    .replace(/(?<=direction) /gi, '#32;');
  return label || '#32;';
}
