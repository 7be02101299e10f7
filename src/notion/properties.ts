import type { CreatePageParameters, PageObjectResponse } from '@notionhq/client';
import type { Level } from '../facts/risk/schema.js';
import { plainText, richText } from './rich-text.js';

export type Properties = NonNullable<CreatePageParameters['properties']>;

/** What a database shows of a record. */
export interface Summary {
  title: string;
  /** Names the work across its revisions. */
  feature: string;
  level: Level;
  riskScore: number;
}

/** A database, or a page that holds the records as its subpages. */
export interface Destination {
  parent: CreatePageParameters['parent'];
  properties: (summary: Summary) => Properties;
  /** The pages of this feature, whatever their status. */
  pagesOf: (feature: string) => Promise<PageObjectResponse[]>;
  /** What the page's status property says, if there is one and it is filled in. */
  statusOf: (page: PageObjectResponse) => { name: string; draft: boolean } | undefined;
}

/** Where no property can hold the feature, the title does. */
export function titleSuffix(feature: string): string {
  return ` [${feature}]`;
}

export function titleProperty(title: string, feature?: string): Properties[string] {
  return { title: richText(feature === undefined ? title : title + titleSuffix(feature)) };
}

export function titleOf(page: PageObjectResponse): string {
  const title = Object.values(page.properties).find((property) => property.type === 'title');
  return plainText(title?.title ?? []);
}

export function textOfProperty(page: PageObjectResponse, name: string): string {
  const property = page.properties[name];
  switch (property?.type) {
    case 'rich_text':
      return plainText(property.rich_text);
    case 'select':
      return property.select?.name ?? '';
    case 'status':
      return property.status?.name ?? '';
    case 'multi_select':
      return property.multi_select.map((option) => option.name).join(', ');
    case 'formula':
      return property.formula.type === 'string' ? (property.formula.string ?? '') : '';
    default:
      return '';
  }
}
