import type { Token } from 'markdown-it';

export interface RichText {
  text: { content: string; link?: { url: string } };
  annotations?: { bold?: boolean; italic?: boolean; code?: boolean; color?: 'gray' };
}

/** Of one piece of text, and of a link. */
const mostCharacters = 2000;

/** Text in pieces that Notion takes. No piece ends in the middle of a character. */
export function richText(content: string, annotations?: RichText['annotations'], url?: string) {
  const pieces: RichText[] = [];
  const link =
    url && /^https?:\/\//.test(url) && url.length <= mostCharacters ? { url } : undefined;
  for (let start = 0; start < content.length;) {
    const piece = content
      .slice(start, start + mostCharacters)
      .replace(/(?<=.)[\uD800-\uDBFF]$/s, '');
    pieces.push({ text: { content: piece, link }, annotations });
    start += piece.length;
  }
  return pieces;
}

export function plainText(pieces: readonly { plain_text: string }[]): string {
  return pieces.map((piece) => piece.plain_text).join('');
}

/** A line of Markdown. Small print turns grey, and any other HTML is left out. */
export function inlineText(inline: Token | undefined): RichText[] {
  const style: NonNullable<RichText['annotations']> = {};
  const pieces: RichText[] = [];
  let url: string | undefined;

  function add(content: string, code?: true): void {
    // The zero-width spaces keep GitHub from reading mentions; here they would only spoil a search.
    pieces.push(...richText(content.replaceAll('\u200B', ''), { ...style, code }, url));
  }

  for (const token of inline?.children ?? []) {
    const { type, content, nesting } = token;
    if (type === 'text' || type === 'image') add(content);
    else if (type === 'code_inline') add(content, true);
    else if (type === 'softbreak') add(' ');
    else if (type === 'hardbreak' || /^<br\b/.test(content)) add('\n');
    else if (token.tag === 'strong') style.bold = nesting > 0;
    else if (token.tag === 'em') style.italic = nesting > 0;
    else if (token.tag === 'a') url = token.attrGet('href')?.toString();
    else if (/^<\/?sub>$/.test(content)) style.color = content === '<sub>' ? 'gray' : undefined;
  }
  return pieces;
}
