import { setTimeout as sleep } from 'node:timers/promises';
import {
  APIErrorCode,
  Client,
  collectPaginatedAPI,
  isFullBlock,
  isHTTPResponseError,
  isNotionClientError,
  type BlockObjectResponse,
} from '@notionhq/client';
import { codeOf, InputError } from '../errors.js';
import { retryAfterMs } from '../system/rate-limit.js';
import type { NotionAccess } from './access.js';

/** Notion is down, slow or busy. A later try may work. */
export class NotionOutage extends Error {
  override name = 'NotionOutage';
}

const requestsPerSecond = 3;
const burst = 10;
const requestMs = 20_000;
/** A report waits for its link, so all the waits that Notion asks for may add up to this. */
const patienceMs = 120_000;

export function createNotion({ token, url }: NotionAccess): Client {
  let due = 0;
  let waited = 0;

  async function pacedFetch(address: string, init?: RequestInit): Promise<Response> {
    const gap = 1000 / requestsPerSecond;
    due = Math.max(due + gap, Date.now() - burst * gap);
    if (due > Date.now()) await sleep(due - Date.now());

    const signal = AbortSignal.timeout(requestMs);
    const response = await fetch(address, { ...init, signal }).catch((error: Error) => {
      const cause = signal.aborted ? 'timed out' : (codeOf(error.cause) ?? 'no connection');
      throw new NotionOutage(`Notion could not be reached (${cause}).`);
    });
    const seconds = Math.ceil((retryAfterMs(response.headers) ?? 0) / 1000);
    waited += seconds * 1000;
    if (response.ok || waited <= patienceMs) return response;
    throw new NotionOutage(`Notion asks for a wait of ${seconds} s (HTTP ${response.status}).`);
  }

  return new Client({
    auth: token,
    baseUrl: url,
    notionVersion: '2025-09-03',
    fetch: pacedFetch,
    // By default the SDK cuts a wait to a minute, and so comes back before it may.
    retry: { maxRetries: 3, initialRetryDelayMs: 500, maxRetryDelayMs: patienceMs },
    logger: () => undefined,
  });
}

export async function childrenOf(notion: Client, id: string): Promise<BlockObjectResponse[]> {
  const blocks = await collectPaginatedAPI(notion.blocks.children.list, { block_id: id });
  return blocks.filter(isFullBlock);
}

/** For `catch`. Asked for a database by a page's id, Notion answers 400 rather than 404. */
export function ifAbsent(error: unknown): undefined {
  const absent: unknown[] = [APIErrorCode.ObjectNotFound, APIErrorCode.ValidationError];
  if (isNotionClientError(error) && absent.includes(error.code)) return undefined;
  throw error;
}

/** For `catch`. Turns the SDK's errors into what the user can mend, or into an outage. */
export function explainFailure(error: unknown): never {
  if (!isNotionClientError(error)) throw error;
  if (!isHTTPResponseError(error)) throw new NotionOutage('Notion did not answer in time.');
  const { status } = error;
  if (status === 401) throw new InputError('Notion refused the token. Check that it is current.');
  if (status === 403) {
    throw new InputError(
      `Notion refused: ${error.message} Check that the connection may read, insert and update content.`,
    );
  }
  if (status === 400) throw new InputError(`Notion refused the page: ${error.message}`);
  throw new NotionOutage(`Notion answered HTTP ${status}.`);
}
