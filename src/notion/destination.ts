import {
  collectPaginatedAPI,
  isFullDatabase,
  isFullDataSource,
  isFullPage,
  type Client,
} from '@notionhq/client';
import type { NotionSettings } from '../config/sections/notion.js';
import { InputError } from '../errors.js';
import { childrenOf, ifAbsent } from './client.js';
import { databaseDestination } from './database.js';
import { titleOf, titleProperty, titleSuffix, type Destination } from './properties.js';

const usualParent = 'Architecture Specs';

/** A link does not say what it leads to, so each kind is tried. */
export async function openDestination(
  notion: Client,
  parent: string | undefined,
  names: NotionSettings['properties'],
): Promise<Destination> {
  if (parent === undefined) return pageDestination(notion, await findUsualParent(notion));

  const database = await notion.databases.retrieve({ database_id: parent }).catch(ifAbsent);
  if (!database && (await notion.pages.retrieve({ page_id: parent }).catch(ifAbsent))) {
    return pageDestination(notion, parent);
  }
  const sources = database && isFullDatabase(database) ? database.data_sources : [];
  if (sources.length > 1) {
    throw new InputError(
      'That Notion database has several data sources. Give the id of one, from "Manage data sources".',
    );
  }
  const source = await notion.dataSources
    .retrieve({ data_source_id: sources[0]?.id ?? parent })
    .catch(ifAbsent);
  if (source && isFullDataSource(source)) return databaseDestination(notion, source, names);
  throw new InputError(
    'Notion does not show that database or page to this token. Check the id, and add the connection to it under "Connections".',
  );
}

async function findUsualParent(notion: Client): Promise<string> {
  const found = await collectPaginatedAPI(notion.search, {
    query: usualParent,
    filter: { property: 'object', value: 'page' },
  });
  const [page, another] = found.filter(isFullPage).filter((each) => titleOf(each) === usualParent);
  if (page && !another) return page.id;
  throw new InputError(
    `Name the Notion database or page to publish to (SOUNDING_NOTION_PARENT), or share one page called "${usualParent}" with the connection.`,
  );
}

function pageDestination(notion: Client, id: string): Destination {
  return {
    parent: { page_id: id },
    properties: ({ title, feature }) => ({ title: titleProperty(title, feature) }),
    statusOf: () => undefined,
    async pagesOf(feature) {
      const pages = [];
      for (const block of await childrenOf(notion, id)) {
        if (block.type === 'child_page' && block.child_page.title.endsWith(titleSuffix(feature))) {
          pages.push(await notion.pages.retrieve({ page_id: block.id }));
        }
      }
      return pages.filter(isFullPage);
    },
  };
}
