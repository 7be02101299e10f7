import * as z from 'zod';
import { InputError } from '../errors.js';
import type { Environment } from '../system/environment.js';
import { readVariables, webAddress } from '../system/variables.js';
import { matchesRepository } from '../text/globs.js';

export interface NotionAccess {
  token: string;
  url: string;
  /** The id of a database or a page. */
  parent?: string;
}

const variables = z.object({
  SOUNDING_NOTION_TOKEN: z.string().regex(/^[!-~]+$/, 'must be the token alone, on one line'),
  SOUNDING_NOTION_PARENT: z.string().optional(),
  SOUNDING_NOTION_REPOSITORIES: z.string().optional(),
  SOUNDING_NOTION_URL: webAddress.default('https://api.notion.com'),
});

/** Nothing when there is no token, or when the operator keeps it for other repositories. */
export function notionAccess(
  env: Environment,
  repository: string,
  chosen?: string,
): NotionAccess | undefined {
  if (!env.SOUNDING_NOTION_TOKEN?.trim()) return undefined;
  const set = readVariables(variables, env);
  const { SOUNDING_NOTION_TOKEN: token, SOUNDING_NOTION_PARENT: parent } = set;
  const usual = parent === undefined ? undefined : notionId(parent);
  const grants = set.SOUNDING_NOTION_REPOSITORIES?.split(/[\s,]+/)
    .filter(Boolean)
    .map(grantOf);
  const grant = grants?.find(({ repositories }) => matchesRepository(repository, repositories));
  if (grants && !grant) return undefined;
  const url = set.SOUNDING_NOTION_URL.replace(/(\/v1)?\/*$/, '');
  return { token, url, parent: chosen === undefined ? (grant?.parent ?? usual) : notionId(chosen) };
}

function grantOf(entry: string) {
  const [, repositories, parent] = /^([\w.*-]+\/[\w.*-]+)(?:=(.+))?$/.exec(entry) ?? [];
  if (repositories) return { repositories, parent: parent && notionId(parent) };
  throw new InputError(
    `SOUNDING_NOTION_REPOSITORIES holds "${entry}". Write owner/name, owner/* or owner/name=PARENT.`,
  );
}

/** From an id or a link. What follows `?` in a link names a view, not the database. */
export function notionId(text: string): string {
  const id = /([\da-f]{8})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{12})\/?$/i.exec(
    text.trim().replace(/[?#].*/, ''),
  );
  if (id) return id.slice(1).join('-').toLowerCase();
  throw new InputError(
    'The Notion parent is not the id or the link of a database or page. Use "Copy link" in Notion.',
  );
}
