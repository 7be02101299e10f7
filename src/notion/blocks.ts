import type { BlockObjectRequest } from '@notionhq/client';
import MarkdownIt, { type Token } from 'markdown-it';
import { sum } from '../collections.js';
import { batches, mostItems } from './limits.js';
import { inlineText, richText, type RichText } from './rich-text.js';

export interface Block {
  type: NonNullable<BlockObjectRequest['type']>;
  fields: Record<string, unknown>;
  children?: Block[];
}

interface Node {
  token: Token;
  children: Node[];
}

/** Leaves room in a request for the block around the content. */
const blockBytes = 200_000;

/** Notion refuses a language that it does not list. */
const languages = new Set(
  'bash c css diff docker go graphql hcl html java javascript json kotlin markdown mermaid php protobuf python ruby rust shell sql swift toml typescript xml yaml'.split(
    ' ',
  ),
);
const aliases = new Map(
  Object.entries({
    ts: 'typescript',
    tsx: 'typescript',
    js: 'javascript',
    jsx: 'javascript',
    py: 'python',
    rs: 'rust',
    sh: 'shell',
    yml: 'yaml',
    md: 'markdown',
    dockerfile: 'docker',
  }),
);

/** Notion's own Markdown is another dialect, with other tables and escapes, so blocks are sent. */
export function blocksOf(markdown: string): Block[] {
  const root: Node[] = [];
  const open = [root];
  for (const token of new MarkdownIt({ html: true }).parse(markdown, {})) {
    if (token.nesting < 0) {
      open.pop();
      continue;
    }
    const node: Node = { token, children: [] };
    open.at(-1)?.push(node);
    if (token.nesting > 0) open.push(node.children);
  }
  return root.flatMap(convert);
}

/** The `children` of each request that it takes to append these blocks. */
export function requestsFor(blocks: readonly Block[]): BlockObjectRequest[][] {
  return batches(blocks, { blocksIn: sizeOf }).map((batch) => batch.map(requestOf));
}

function sizeOf({ children = [] }: Block): number {
  return 1 + sum(children.map(sizeOf));
}

function requestOf({ type, fields, children }: Block): BlockObjectRequest {
  const content = { ...fields, children: children?.map(requestOf) };
  return { type, [type]: content } as unknown as BlockObjectRequest;
}

/** More than one block when the text is too long for one. */
export function textBlocks(type: Block['type'], text: RichText[], fields: object = {}): Block[] {
  return batches(text, { bytes: blockBytes }).map((pieces) => ({
    type,
    fields: { ...fields, rich_text: pieces },
  }));
}

function textOf(node: Node | undefined): RichText[] {
  return inlineText(node?.children[0]?.token);
}

function convert(node: Node): Block[] {
  const { token, children } = node;
  switch (token.type) {
    case 'heading_open': {
      const type = ({ h1: 'heading_1', h2: 'heading_2' } as const)[token.tag as 'h1' | 'h2'];
      return textBlocks(type ?? 'heading_3', textOf(node));
    }
    case 'paragraph_open':
      return textBlocks('paragraph', textOf(node));
    case 'fence':
    case 'code_block': {
      const name = token.info.trim().toLowerCase();
      const language = aliases.get(name) ?? (languages.has(name) ? name : 'plain text');
      return textBlocks('code', richText(token.content.replace(/\n$/, '')), { language });
    }
    case 'hr':
      return [{ type: 'divider', fields: {} }];
    case 'blockquote_open':
      return lead('quote', children);
    case 'bullet_list_open':
      return children.flatMap((item) => lead('bulleted_list_item', item.children));
    case 'ordered_list_open':
      return children.flatMap((item) => lead('numbered_list_item', item.children));
    case 'table_open':
      return tables(children.flatMap((part) => part.children));
    case 'html_block':
      return textBlocks(
        'paragraph',
        richText(token.content.replace(/<!--[^]*?-->|<[^>]*>/g, '').trim()),
      );
    default:
      return [];
  }
}

/** A block of the first paragraph, with the rest beneath it; or after it, if that is too much to nest. */
function lead(type: Block['type'], nodes: Node[]): Block[] {
  const [first, ...others] = nodes;
  if (first?.token.type !== 'paragraph_open') return nodes.flatMap(convert);
  const text = textOf(first);
  const opening = text[0]?.text;
  const box = type === 'bulleted_list_item' && /^\[([ x])\] /i.exec(opening?.content ?? '');
  if (box && opening) opening.content = opening.content.slice(box[0].length);
  const own = box ? textBlocks('to_do', text, { checked: box[1] !== ' ' }) : textBlocks(type, text);

  const rest = others.flatMap(convert);
  const last = own.at(-1);
  const nests =
    batches(rest, { bytes: blockBytes }).length === 1 && rest.every((block) => !block.children);
  if (!last || !nests) return [...own, ...rest];
  last.children = rest;
  return own;
}

/** A table that is too long for a request goes on in another, under the same header. */
function tables(rows: Node[]): Block[] {
  const [header = [], ...body] = rows.map((row) => row.children.map(cellOf));
  const top = header.some((cell) => cell.length > 0) ? [header] : [];
  const parts = batches(body, { most: mostItems - top.length, bytes: blockBytes });
  return (parts.length === 0 && top.length > 0 ? [[]] : parts).map((part) => ({
    type: 'table',
    fields: { table_width: header.length, has_column_header: top.length > 0 },
    children: [...top, ...part].map((cells) => ({ type: 'table_row', fields: { cells } })),
  }));
}

/** A cell cannot be split, so one with too many pieces gives up its formatting. */
function cellOf(node: Node): RichText[] {
  const text = textOf(node);
  return text.length <= mostItems
    ? text
    : richText(text.map((piece) => piece.text.content).join(''));
}
