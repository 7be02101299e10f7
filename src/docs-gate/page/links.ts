import { markdown, type Blocks } from './blocks.js';
import type { Span } from './spans.js';
import { attributesOf, type Tag } from './tags.js';

/** The span is that of the destination as written. */
export interface Link extends Span {
  kind: 'link' | 'image';
  url: string;
  /** The link's text or the image's alt text; absent when there is none to judge. */
  label?: Span;
}

/** `[text][label]` or `![alt][label]`. */
export interface Reference extends Span {
  kind: Link['kind'];
  label: string;
  defined: boolean;
}

export function findLinks(markup: string, definitions: Blocks['definitions'], tags: Tag[]) {
  const links: Link[] = [];
  const references: Reference[] = [];
  const labels = new Set(definitions.map(({ label }) => label));
  let open: number[] = [];

  const scanner = /\\[^\n]|[[\]]|\n[ \t]*\n/g;
  for (let match = scanner.exec(markup); match; match = scanner.exec(markup)) {
    if (match[0] === '[') open.push(match.index);
    else if (match[0].startsWith('\n')) open = [];
    const start = match[0] === ']' ? open.pop() : undefined;
    if (start === undefined) continue;

    const kind = markup[start - 1] === '!' ? 'image' : 'link';
    const text = { start: start + 1, end: match.index };
    const next = markup[match.index + 1];
    const inline = next === '(' && inlineDestination(markup, match.index + 2);
    if (inline) {
      links.push({ ...inline.destination, kind, label: text });
      scanner.lastIndex = inline.end;
    } else if (next === '[' || kind === 'image') {
      const second = /^\[([^\][\n]*)\](?!\()/.exec(
        markup.slice(match.index + 1, match.index + 200),
      );
      if (!second && next === '[') continue;
      const label = second?.[1] || markup.slice(text.start, text.end);
      const end = match.index + 1 + (second?.[0].length ?? 0);
      references.push({ start, end, kind, label, defined: labels.has(normalize(label)) });
      scanner.lastIndex = end;
    }
  }

  const images = references.filter(({ kind }) => kind === 'image');
  const imageLabels = new Set(images.map(({ label }) => normalize(label)));
  for (const { start, end, label } of definitions) {
    const opening = /^[^[]*\[(?![\^@]|\/\/|comment\])[^\]]*\]:\s*/.exec(markup.slice(start, end));
    const found = opening && destinationAt(markup, start + opening[0].length);
    const kind = imageLabels.has(label) ? 'image' : 'link';
    if (found) links.push({ ...found.destination, kind });
  }
  return { links: [...links, ...tags.flatMap((tag) => linksOfTag(markup, tag))], references };
}

function normalize(label: string): string {
  return markdown.utils.normalizeReference(label);
}

/** `end` is where the text goes on: after the angle brackets, if it has them. */
function destinationAt(markup: string, at: number) {
  const { ok, pos, str } = markdown.helpers.parseLinkDestination(markup, at, markup.length);
  if (!ok) return undefined;
  const angle = Number(markup[at] === '<');
  return { destination: { start: at + angle, end: pos - angle, url: str }, end: pos };
}

const linkEnd = /\s*(?:(?:"[^"]{0,999}"|'[^']{0,999}'|\([^()]{0,999}\))\s*)?\)/y;

function inlineDestination(markup: string, from: number) {
  let at = from;
  while (markup[at] === ' ' || markup[at] === '\n') at += 1;
  if (markup[at] === ')') return { destination: { start: at, end: at, url: '' }, end: at + 1 };
  const found = destinationAt(markup, at);
  if (!found) return undefined;
  linkEnd.lastIndex = found.end;
  return linkEnd.test(markup) ? { ...found, end: linkEnd.lastIndex } : undefined;
}

const linkAttributes = new Map<string, { kind: Link['kind']; names: string[] }>([
  ['a', { kind: 'link', names: ['href'] }],
  ['Link', { kind: 'link', names: ['href', 'to'] }],
  ['Card', { kind: 'link', names: ['href'] }],
  ['Cards.Card', { kind: 'link', names: ['href'] }],
  ['img', { kind: 'image', names: ['src'] }],
  ['Image', { kind: 'image', names: ['src'] }],
  ['source', { kind: 'image', names: ['src', 'srcset'] }],
  ['video', { kind: 'image', names: ['src', 'poster'] }],
]);

function linksOfTag(markup: string, tag: Tag): Link[] {
  const wanted = linkAttributes.get(tag.name);
  if (!wanted || tag.form === 'close') return [];
  const attributes = attributesOf(markup, tag);
  return wanted.names.flatMap((name): Link[] => {
    const { start = 0, end = 0, value } = attributes.get(name) ?? {};
    if (!value || (name === 'srcset' && /[\s,]/.test(value))) return [];
    const url = markdown.utils.unescapeAll(value.trim());
    return [{ start, end, url, kind: wanted.kind }];
  });
}
