import { unescape } from 'node:querystring';
import { Agent, buildConnector, fetch as send, Pool, ProxyAgent } from 'undici7';
import type { Dispatcher, RequestInit, Response } from 'undici7';
import { memoize } from '../collections.js';
import { codeOf, messageOf } from '../errors.js';
import type { Environment } from './environment.js';
import { proxyFor } from './proxy-rules.js';

type Dispatch = Dispatcher['dispatch'];

/** undici's own `fetch`, because Node's accepts only a dispatcher of the version that it bundles. */
export function createProxyFetch(env: Environment): typeof fetch {
  const direct = new Agent();
  // Chosen for each request that is sent, since a redirect may lead to a host with another rule.
  const routeTo = memoize((origin: string): Dispatcher => {
    const target = new URL(origin);
    const proxy = proxyFor(target, env);
    if (!proxy) return direct;
    const isPlain = target.protocol === 'http:' && proxy.protocol !== 'socks5:';
    return isPlain ? forwarder(proxy, target) : tunnel(proxy);
  });
  const dispatcher = direct.compose(
    (): Dispatch => (options, handler) =>
      routeTo(String(options.origin)).dispatch(options, handler),
  );

  async function proxied(url: string | URL, init?: RequestInit): Promise<Response> {
    const proxy = proxyFor(new URL(url), env);
    return send(url, { ...init, dispatcher }).catch((error: unknown) => {
      throw proxy ? naming(proxy, error) : error;
    });
  }
  // The two declare the same standard interface, each with classes of its own.
  return proxied as unknown as typeof fetch;
}

/** Clients show the `cause` of a failed request, which alone would not mention the proxy. */
function naming({ host }: URL, error: unknown): unknown {
  if (!(error instanceof TypeError && error.cause)) return error;
  const cause = new Error(
    `The request through the proxy ${host} failed: ${messageOf(error.cause)}`,
  );
  return new TypeError(error.message, {
    cause: Object.assign(cause, { code: codeOf(error.cause) }),
  });
}

function tunnel(proxy: URL): Dispatcher {
  if (proxy.protocol === 'socks5:') {
    return new ProxyAgent({ uri: proxy.href, ...loginOf(proxy) });
  }
  return new ProxyAgent({ uri: proxy.origin, headers: authorization(proxy) });
}

/**
 * Asks the proxy for the whole URL, as many allow CONNECT to port 443 only. `ProxyAgent` does this
 * only when the proxy itself is reached over plain http.
 */
function forwarder(proxy: URL, target: URL): Dispatcher {
  const added = { host: target.host, ...authorization(proxy) };
  const connect = buildConnector({});
  const pool = new Pool(proxy.origin, {
    // The `host` header would otherwise be taken for the name on an https proxy's certificate.
    connect: (options, done) => connect({ ...options, servername: undefined }, done),
  });
  return pool.compose((dispatch): Dispatch => (options, handler) => {
    const headers = { ...(options.headers as Record<string, string>), ...added };
    const path = `${target.origin}${options.path}`;
    return dispatch({ ...options, origin: proxy.origin, path, headers }, failingOn407(handler));
  });
}

/** `fetch` would turn that answer into an error with no message. */
function failingOn407(handler: Dispatcher.DispatchHandler): Dispatcher.DispatchHandler {
  return {
    onRequestStart: (...event) => handler.onRequestStart?.(...event),
    onResponseStart(controller, status, ...rest) {
      if (status === 407) controller.abort(new Error('it wants another login (HTTP 407)'));
      else handler.onResponseStart?.(controller, status, ...rest);
    },
    onResponseData: (...event) => handler.onResponseData?.(...event),
    onResponseEnd: (...event) => handler.onResponseEnd?.(...event),
    onResponseError: (...event) => handler.onResponseError?.(...event),
  };
}

function loginOf({ username, password }: URL): { username: string; password: string } {
  return { username: unescape(username), password: unescape(password) };
}

function authorization(proxy: URL): Record<string, string> {
  const { username, password } = loginOf(proxy);
  if (!username && !password) return {};
  const credentials = Buffer.from(`${username}:${password}`).toString('base64');
  return { 'proxy-authorization': `Basic ${credentials}` };
}
