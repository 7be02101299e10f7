import MarkdownIt, { type Env, type Token } from 'markdown-it';
import { asCommonMark, type Dialect } from './dialects.js';
import type { Lines, Span } from './spans.js';

export const markdown = new MarkdownIt({ html: true });

export interface Heading extends Span {
  level: number;
  line: number;
  /** As shown by a renderer that knows no custom ids. */
  text: string;
  /** Without a custom id. */
  title: string;
  custom?: { id: string; syntax: 'braces' | 'brackets' | 'comment' };
}

export interface Fence extends Span {
  line: number;
  /** The language, as written. */
  tag: string;
  info: string;
  closed: boolean;
  content: string;
}

export type Blocks = ReturnType<typeof readBlocks>;

export function readBlocks(body: string, lines: Lines, dialect: Dialect) {
  const env: Env = {};
  const tokens: Token[] = [];
  // Inline parsing is the slow half, and gives no offsets, so it is kept for headings.
  markdown.block.parse(asCommonMark(body, dialect), markdown, env, tokens);
  const headings: Heading[] = [];
  const fences: Fence[] = [];
  const indentedCode: Span[] = [];
  /** Link reference definitions. */
  const definitions: (Span & { label: string })[] = [];
  /** For a line of a paragraph, where that paragraph ends. */
  const paragraphEnds = new Map<number, number>();
  for (const [index, token] of tokens.entries()) {
    if (!token.map) continue;
    const [line, last] = [token.map[0] + 1, token.map[1]];
    const span = { start: lines.start(line), end: lines.end(last) };
    if (token.type === 'inline') {
      for (let each = line; each < last; each++) paragraphEnds.set(each, span.end);
    } else if (token.type === 'fence') {
      fences.push({ ...span, line, ...describeFence(token, last - line) });
    } else if (token.type === 'code_block') {
      indentedCode.push(span);
    } else if (token.type === 'reference_definition') {
      definitions.push({ ...span, label: String(token.meta?.label) });
    } else if (token.type === 'heading_open') {
      const underlinesMarkup = last > line && /^\s*(<|:::)/.test(lines.text(last - 1));
      if (underlinesMarkup) continue;
      const names = nameHeading(tokens[index + 1]?.content ?? '', env);
      headings.push({ ...span, line, level: Number(token.tag.slice(1)), ...names });
    }
  }
  return { headings, fences, indentedCode, definitions, paragraphEnds };
}

function describeFence(token: Token, following: number): Omit<Fence, keyof Span | 'line'> {
  const { content } = token;
  const contentLines = content === '' ? 0 : content.replace(/\n$/, '').split('\n').length;
  const info = token.info.trim();
  const tag = /^\{?\s*\.?([\w+#-]*)/.exec(info)?.[1] ?? '';
  return { tag, info, content, closed: following > contentLines };
}

const customIds = [
  { syntax: 'braces', pattern: /\\?\{:?[^{}#/]*#([^\s{}\\]+)[^{}]*\}$/ },
  { syntax: 'brackets', pattern: /\\?\[#([^\][]+?)\\?\]$/ },
  { syntax: 'comment', pattern: /(?:\{\/\*|<!--) *#(\S+?) *(?:\*\/\}|-->)$/ },
] as const;

function nameHeading(source: string, env: Env): Pick<Heading, 'text' | 'title' | 'custom'> {
  const text = plainText(source, env);
  for (const { syntax, pattern } of source.includes('#') && source.length < 1000 ? customIds : []) {
    const match = pattern.exec(source);
    if (!match?.[1]) continue;
    const title = plainText(source.slice(0, match.index).trim(), env);
    return { text, title, custom: { id: match[1], syntax } };
  }
  return { text, title: text };
}

/** The text that a browser shows for inline Markdown. */
function plainText(source: string, env: Env): string {
  if (!/[`*_[<&\\~]/.test(source)) return source;
  const tokens = markdown.parseInline(source, env)[0]?.children ?? [];
  return tokens
    .filter((token) => token.type === 'text' || token.type === 'code_inline')
    .map((token) => token.content)
    .join('');
}
