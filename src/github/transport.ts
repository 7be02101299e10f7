import { setTimeout as sleep } from 'node:timers/promises';
import { rateLimitMs, retryAfterMs } from '../system/rate-limit.js';

/** `renew` is set when GitHub has just refused the last token. */
export type TokenSource = string | ((need: { renew: boolean }) => Promise<string>);

export interface Patience {
  /** Tries of one request, the first included. */
  attempts: number;
  /** The first pause after a server error. It doubles each time. */
  backoffMs: number;
  /** A rate limit that lasts longer than this fails the request instead. */
  longestWaitMs: number;
  timeoutMs: number;
  sleep: (ms: number) => Promise<unknown>;
}

export const defaultPatience: Patience = {
  attempts: 4,
  backoffMs: 500,
  longestWaitMs: 120_000,
  timeoutMs: 30_000,
  sleep,
};

export interface TransportOptions {
  /** The origins that may be sent the token. */
  origins: readonly string[];
  token: (renew: boolean) => string | Promise<string | undefined>;
  renewable: boolean;
  patience: Patience;
  /** Present in a dry run: it is told of each write, and none is sent. */
  withhold?: (write: string) => void;
}

type Send = (url: string, init: RequestInit) => Promise<Response>;

/** The `fetch` beneath Octokit: credentials, bounded retries and the dry run. */
export function createTransport(options: TransportOptions): Send {
  const { patience } = options;

  return async (url, init) => {
    const { origin, pathname: path } = new URL(url);
    const method = init.method ?? 'GET';
    const body = typeof init.body === 'string' ? init.body : '';
    const writes = isWrite(method, path, body);
    const repeatable = !writes || isHarmless(method, path, body);
    if (options.withhold && writes) {
      options.withhold(`${method} ${path}`);
      return Response.json({ id: 0, number: 0, html_url: '' });
    }

    let renewed = false;
    let renew = false;
    for (let attempt = 1; ; attempt++) {
      const headers = new Headers(init.headers);
      const token = options.origins.includes(origin) ? await options.token(renew) : undefined;
      if (token) headers.set('authorization', `Bearer ${token}`);
      const last = attempt >= patience.attempts;
      const backoff = patience.backoffMs * 2 ** (attempt - 1);
      renew = false;

      let response: Response;
      try {
        const signal = AbortSignal.timeout(patience.timeoutMs);
        response = await fetch(url, { ...init, headers, signal });
        // Octokit reads a body that breaks off as an empty one, which would pass for an empty list.
        await response.clone().arrayBuffer();
      } catch (error) {
        if (last || !repeatable) throw error;
        await patience.sleep(backoff);
        continue;
      }

      if (response.status === 401 && options.renewable && !renewed) {
        renew = renewed = true;
        continue;
      }
      const wait = await waitAfter(response, attempt, repeatable ? backoff : undefined);
      if (last || wait === undefined || wait > patience.longestWaitMs) return response;
      await patience.sleep(wait);
    }
  };
}

/** How long to pause before asking again. Without a `backoff`, a server error is final. */
async function waitAfter(response: Response, attempt: number, backoff?: number) {
  const { ok, status, headers } = response;
  if (ok) return undefined;
  if (status >= 500) return backoff === undefined ? undefined : (retryAfterMs(headers) ?? backoff);
  return rateLimitMs({ status, headers, text: await response.clone().text() }, attempt);
}

function isWrite(method: string, path: string, body: string): boolean {
  if (method === 'GET' || method === 'HEAD') return false;
  if (path.endsWith('/graphql')) return /"query":"(\s|\\n)*mutation\b/.test(body);
  return !path.endsWith('/access_tokens');
}

/** A write that got a 5xx may have been carried out, so only a harmless one is sent again. */
function isHarmless(method: string, path: string, body: string): boolean {
  if (method === 'POST')
    return /\/(labels|reactions|git\/(blobs|trees)|(Create|Finalize)Artifact)$/.test(path);
  // Updating a check run appends its annotations.
  return !(path.includes('/check-runs/') && body.includes('"annotations":[{'));
}
