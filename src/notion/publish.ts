import { createHash } from 'node:crypto';
import {
  isFullPage,
  type BlockObjectResponse,
  type Client,
  type PageObjectResponse,
} from '@notionhq/client';
import type { NotionSettings } from '../config/sections/notion.js';
import { InputError } from '../errors.js';
import type { NotionAccess } from './access.js';
import { blocksOf, requestsFor, textBlocks, type Block } from './blocks.js';
import { childrenOf, createNotion, explainFailure } from './client.js';
import { openDestination } from './destination.js';
import type { Destination, Properties, Summary } from './properties.js';
import { plainText, richText } from './rich-text.js';

export interface PageRequest extends Summary {
  markdown: string;
  /** The page is written again only when this, or a property, is not what it was. */
  revision: string;
  names: NotionSettings['properties'];
  dryRun?: boolean;
}

export interface Publication {
  /** `kept`: the page is no longer a Draft, and was left as it is. */
  outcome: 'created' | 'updated' | 'unchanged' | 'kept';
  /** Absent when a dry run would create the page. */
  url?: string;
  /** What a kept page is instead of a Draft. */
  status?: string;
}

interface Existing {
  page: PageObjectResponse;
  blocks: BlockObjectResponse[];
  /** Absent for a Draft. */
  settled?: string;
}

/** Throws `InputError` for what the user can mend, and `NotionOutage` for what may pass. */
export function ensurePage(access: NotionAccess, request: PageRequest): Promise<Publication> {
  return publish(createNotion(access), access.parent, request).catch(explainFailure);
}

async function publish(
  notion: Client,
  parent: string | undefined,
  request: PageRequest,
): Promise<Publication> {
  const content = blocksOf(request.markdown);
  // The page has a title of its own.
  if (content[0]?.type === 'heading_1') content.shift();
  if (content.length === 0) {
    throw new InputError('The design record is blank. Check the template that overrides it.');
  }

  const destination = await openDestination(notion, parent, request.names);
  const properties = destination.properties(request);
  const seal = sealOf(request.revision, properties);
  // The seal goes last, so a page that was left half written is never taken for a current one.
  const blocks = [...content, ...textBlocks('paragraph', richText(seal, { color: 'gray' }))];
  const existing = await findPage(notion, destination, request.feature);

  if (!existing) {
    if (request.dryRun) return { outcome: 'created' };
    const page = await notion.pages.create({ parent: destination.parent, properties });
    await append(notion, page.id, blocks);
    return { outcome: 'created', url: isFullPage(page) ? page.url : undefined };
  }

  const { url, id } = existing.page;
  if (existing.settled) return { outcome: 'kept', url, status: existing.settled };
  const sealed = existing.blocks.some(
    (block) => block.type === 'paragraph' && plainText(block.paragraph.rich_text) === seal,
  );
  if (sealed) return { outcome: 'unchanged', url };
  if (request.dryRun) return { outcome: 'updated', url };

  const updated = await clear(notion, existing, properties);
  await append(notion, id, blocks);
  return { outcome: 'updated', url: updated ?? url };
}

function sealOf(revision: string, properties: Properties): string {
  const hash = createHash('sha256').update(JSON.stringify([revision, properties]));
  return `Written by Sounding, which replaces this text while the page is a Draft. v1 ${hash.digest('hex').slice(0, 16)}`;
}

/** The feature's Draft, or else a page of it that has moved on. */
async function findPage(
  notion: Client,
  destination: Destination,
  feature: string,
): Promise<Existing | undefined> {
  let first: Existing | undefined;
  for (const page of await destination.pagesOf(feature)) {
    const found = await inspect(notion, destination, page);
    if (!found.settled) return found;
    first ??= found;
  }
  return first;
}

/** People can settle a page by its property, by the Status row in its first table, or by locking it. */
async function inspect(
  notion: Client,
  destination: Destination,
  page: PageObjectResponse,
): Promise<Existing> {
  const property = destination.statusOf(page);
  if (property && !property.draft) return { page, blocks: [], settled: property.name };
  if (page.is_locked) return { page, blocks: [], settled: 'locked' };

  const blocks = await childrenOf(notion, page.id);
  const row = await statusRow(notion, blocks);
  if (row) return { page, blocks, settled: /^draft$/i.test(row) ? undefined : row };
  const isOurs = blocks.some(
    (block) =>
      block.type === 'paragraph' &&
      plainText(block.paragraph.rich_text).startsWith('Written by Sounding'),
  );
  const isDraft = property !== undefined || isOurs || blocks.every(isSubpage);
  return { page, blocks, settled: isDraft ? undefined : 'not marked as a Draft' };
}

async function statusRow(notion: Client, blocks: BlockObjectResponse[]): Promise<string> {
  const table = blocks.find(({ type }) => type === 'table');
  for (const row of table ? await childrenOf(notion, table.id) : []) {
    const [label = '', value = ''] =
      row.type === 'table_row' ? row.table_row.cells.map(plainText) : [];
    if (/^\W*Status$/.test(label.trim())) return value.trim();
  }
  return '';
}

function isSubpage({ type }: BlockObjectResponse): boolean {
  return type === 'child_page' || type === 'child_database';
}

/** Sets the properties and empties the page, but for its subpages. Gives the URL, which follows the title. */
async function clear(
  notion: Client,
  { page, blocks }: Existing,
  properties: Properties,
): Promise<string | undefined> {
  const erase = !blocks.some(isSubpage);
  const updated = await notion.pages.update({ page_id: page.id, properties, erase_content: erase });
  const left = erase ? await childrenOf(notion, page.id) : blocks;
  // From the end: the seal goes first and the Status row last, wherever this is cut off.
  for (const block of left.toReversed()) {
    if (!isSubpage(block)) await notion.blocks.delete({ block_id: block.id });
  }
  return isFullPage(updated) ? updated.url : undefined;
}

async function append(notion: Client, id: string, blocks: Block[]): Promise<void> {
  for (const children of requestsFor(blocks)) {
    await notion.blocks.children.append({ block_id: id, children });
  }
}
