import { createHash } from 'node:crypto';
import {
  collectPaginatedAPI,
  isFullPage,
  type Client,
  type DataSourceObjectResponse,
  type QueryDataSourceParameters,
} from '@notionhq/client';
import type { NotionSettings } from '../config/sections/notion.js';
import { truncate } from '../text/phrases.js';
import {
  textOfProperty,
  titleOf,
  titleProperty,
  titleSuffix,
  type Destination,
  type Properties,
} from './properties.js';
import { richText } from './rich-text.js';

type Column = DataSourceObjectResponse['properties'][string];

const longestOption = 100;

/** Fills the properties that the database has, each in its own type, and adds none. */
export function databaseDestination(
  notion: Client,
  source: DataSourceObjectResponse,
  names: NotionSettings['properties'],
): Destination {
  const columns = Object.values(source.properties);

  function column(name: string): Column | undefined {
    return columns.find((each) => each.type !== 'title' && sameName(each.name, name));
  }

  const title = columns.find(({ type }) => type === 'title')?.name ?? 'Name';
  const status = column(names.status);
  const draft = draftOption(status);
  const named = column(names.feature);
  const key =
    named && ['rich_text', 'select', 'multi_select'].includes(named.type) ? named : undefined;

  return {
    parent: { data_source_id: source.id },

    properties(summary) {
      const values: [Column | undefined, string | number][] = [
        [column(names.level), summary.level],
        [column(names.riskScore), summary.riskScore],
        [key, summary.feature],
        [status, draft],
      ];
      const properties: Properties = {
        [title]: titleProperty(summary.title, key ? undefined : summary.feature),
      };
      for (const [target, value] of values) {
        const property = target && propertyOf(target, value);
        if (property) properties[target.name] = property;
      }
      return properties;
    },

    async pagesOf(feature) {
      const suffix = titleSuffix(feature);
      const filter = key
        ? filterOn(key, feature)
        : { property: title, title: { ends_with: suffix } };
      if (!filter) return [];
      const query = { data_source_id: source.id, filter };
      const pages = (await collectPaginatedAPI(notion.dataSources.query, query)).filter(isFullPage);
      // Notion's text filters ignore case, and branch names do not.
      return pages.filter((page) => {
        if (!key) return titleOf(page).endsWith(suffix);
        return key.type !== 'rich_text' || textOfProperty(page, key.name) === feature;
      });
    },

    statusOf(page) {
      const name = status && textOfProperty(page, status.name).trim();
      return name ? { name, draft: sameName(name, draft) } : undefined;
    },
  };
}

/** `Risk Score`, `risk_score` and `🎯 Risk score` are one name. */
function sameName(a: string, b: string): boolean {
  const [first, second] = [a, b].map((name) => name.toLowerCase().replace(/[^\p{L}\d]/gu, ''));
  return first === second;
}

function optionsOf(column: Column | undefined): { id: string; name: string }[] {
  if (column?.type === 'select') return column.select.options;
  if (column?.type === 'multi_select') return column.multi_select.options;
  return column?.type === 'status' ? column.status.options : [];
}

/** A page cannot add an option to a status property, so without a Draft its first to-do stands in. */
function draftOption(status: Column | undefined): string {
  const options = optionsOf(status);
  const draft = options.find(({ name }) => sameName(name, 'Draft'));
  if (draft || status?.type !== 'status') return draft?.name ?? 'Draft';
  const first = status.status.groups[0]?.option_ids[0];
  return (options.find(({ id }) => id === first) ?? options[0])?.name ?? 'Draft';
}

/** An option's name is short, holds no comma, and may not differ from another in case alone. */
function optionName(column: Column, value: string): string {
  const hash = createHash('sha256').update(value).digest('hex').slice(0, 8);
  const fitting = value.length > longestOption ? truncate(value, longestOption - 8) + hash : value;
  const name = fitting.replaceAll(',', ';');
  return (
    optionsOf(column).find((each) => each.name.toLowerCase() === name.toLowerCase())?.name ?? name
  );
}

function hasOption(column: Column, name: string): boolean {
  return optionsOf(column).some((option) => option.name === name);
}

function propertyOf(column: Column, value: string | number): Properties[string] | undefined {
  const name = optionName(column, String(value));
  switch (column.type) {
    case 'rich_text':
      return { rich_text: richText(String(value)) };
    case 'number':
      return typeof value === 'number' ? { number: value } : undefined;
    case 'select':
      return { select: { name } };
    case 'multi_select':
      return { multi_select: [{ name }] };
    case 'status':
      return hasOption(column, name) ? { status: { name } } : undefined;
    default:
      return undefined;
  }
}

/** Notion refuses a filter on an option that does not exist; no page can have it. */
function filterOn(column: Column, feature: string): QueryDataSourceParameters['filter'] {
  const property = column.name;
  if (column.type === 'rich_text') return { property, rich_text: { equals: feature } };
  const name = optionName(column, feature);
  if (!hasOption(column, name)) return undefined;
  return column.type === 'select'
    ? { property, select: { equals: name } }
    : { property, multi_select: { contains: name } };
}
