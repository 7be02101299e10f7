import { spanOf, type Span } from './spans.js';

export interface Tag extends Span {
  name: string;
  form: 'open' | 'close' | 'empty';
}

export interface Attribute extends Span {
  /** Absent when an expression computes it. The span is that of the value. */
  value?: string;
}

const longestTag = 20_000;
/** Each search that finds no end costs up to `longestTag` steps. */
const mostUnended = 500;

/** HTML and JSX tags, in order. */
export function findTags(markup: string): Tag[] {
  const tags: Tag[] = [];
  let unended = 0;
  const scanner = /(?<!\\)<(\/?)([A-Za-z][\w.-]*(?=[\s/>])|(?=>))/g;
  for (let match = scanner.exec(markup); match; match = scanner.exec(markup)) {
    const end = tagEnd(markup, spanOf(match).end);
    if (end === undefined && ++unended > mostUnended) break;
    if (end === undefined) continue;
    const opens = markup[end - 2] === '/' ? 'empty' : 'open';
    tags.push({ start: match.index, end, name: match[2] ?? '', form: match[1] ? 'close' : opens });
    scanner.lastIndex = end;
  }
  return tags;
}

function tagEnd(markup: string, from: number): number | undefined {
  let depth = 0;
  let quote: string | undefined;
  for (let at = from; at < Math.min(markup.length, from + longestTag); at++) {
    const char = markup[at];
    if (quote) quote = char === quote ? undefined : quote;
    else if (char === '{') depth += 1;
    else if (char === '}') depth -= 1;
    else if (depth > 0) continue;
    else if ((char === '"' || char === "'") && markup[at - 1] === '=') quote = char;
    else if (char === '>') return at + 1;
    else if (char === '<') return undefined;
  }
  return undefined;
}

const attribute = /\s([:@\w-]+)(?:\s*=\s*("[^"]*"|'[^']*'|\{|[^\s"'>{]+))?/g;

export function attributesOf(markup: string, tag: Tag): Map<string, Attribute> {
  const attributes = new Map<string, Attribute>();
  for (const match of markup.slice(tag.start, tag.end).matchAll(attribute)) {
    const [, name = '', written = ''] = match;
    const quotes = /^["']/.test(written) ? 1 : 0;
    const end = tag.start + spanOf(match).end - quotes;
    const start = end - written.length + 2 * quotes;
    const computed = written === '{' || name.startsWith(':');
    const value = computed ? undefined : markup.slice(start, end);
    attributes.set(name.replace(/^:/, '').toLowerCase(), { start, end, value });
  }
  return attributes;
}
