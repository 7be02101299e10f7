import MarkdownIt from 'markdown-it';

export interface Line {
  kind: 'heading' | 'text' | 'code';
  text: string;
}

// Emphasis is left as typed, since `src/**/*.ts` and `__init__.py` are paths.
const markdown = new MarkdownIt({ html: true }).disable(['emphasis', 'strikethrough']);

type Token = ReturnType<typeof markdown.parse>[number];

const invisible = /[\p{Default_Ignorable_Code_Point}\p{Cf}\p{Co}\p{Cs}\0-\x08\x0B-\x1F\x7F-\x9F]/gu;

/** A comment, instruction or tag; or the start of one that never ends, with all that follows it. */
const markup =
  /<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?>|<(?!!--)[!/a-z](?:"[^"]*"|'[^']*'|[^"'>])*>|(<[!?/a-z].*)/gis;

export function withoutInvisible(text: string): string {
  return text.replace(invisible, '').replace(/[\p{Zs}\p{Zl}\p{Zp}]/gu, ' ');
}

/**
 * What a maintainer sees when GitHub shows this Markdown, which is all that a label approves.
 * Comments, tags, link targets, image descriptions and unused definitions are left out.
 */
export function visibleLines(source: string): Line[] {
  const lines: Line[] = [];
  function add(kind: Line['kind'], text: string): void {
    for (const line of text.split('\n'))
      lines.push({ kind, text: withoutInvisible(line).trimEnd() });
  }

  const tokens = markdown.parse(source.replace(/^\uFEFF/, ''), {});
  for (const [index, token] of tokens.entries()) {
    if (token.type === 'fence' || token.type === 'code_block') {
      add('code', token.content.replace(/\n$/, ''));
    } else if (token.type === 'html_block') {
      add('text', markdown.utils.unescapeAll(token.content.replace(markup, '')).trim());
      // A browser hides the rest of the page inside markup that is left open.
      if ([...token.content.matchAll(markup)].some(([, open]) => open)) break;
    } else if (token.type === 'inline' && !/^\[\^[^\]]+\]:/.test(token.content)) {
      const text = (token.children ?? []).map(inlineText).join('');
      const bullet = tokens[index - 2]?.type === 'list_item_open' ? '- ' : '';
      add(tokens[index - 1]?.type === 'heading_open' ? 'heading' : 'text', bullet + text);
    }
  }
  return lines;
}

function inlineText({ type, content, markup: ticks }: Token): string {
  if (type === 'code_inline') return `${ticks}${content}${ticks}`;
  if (type === 'softbreak' || type === 'hardbreak') return '\n';
  return type === 'text' ? content : '';
}
