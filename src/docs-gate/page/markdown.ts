import MarkdownIt, { type Env, type Token } from 'markdown-it';

export const markdown = new MarkdownIt({ html: true });

/** Inline parsing is the slow half, and gives no offsets, so it is kept for headings. */
export function parseBlocks(text: string, env: Env): Token[] {
  const tokens: Token[] = [];
  markdown.block.parse(text, markdown, env, tokens);
  return tokens;
}

/** The text that a browser shows for inline Markdown. */
export function plainText(source: string, env: Env): string {
  if (!/[`*_[<&\\~]/.test(source)) return source;
  const tokens = markdown.parseInline(source, env)[0]?.children ?? [];
  return tokens
    .filter((token) => token.type === 'text' || token.type === 'code_inline')
    .map((token) => token.content)
    .join('');
}
