import type { Environment } from './environment.js';
import { namesProxy } from './proxy-rules.js';

/**
 * Has this process's `fetch`, which every client here uses, follow the proxy variables. Node's own
 * ignores them. With none set nothing changes, and the library is not loaded before a request.
 */
export function followProxy(env: Environment): void {
  if (!namesProxy(env)) return;
  let proxied: Promise<typeof fetch> | undefined;
  globalThis.fetch = async (input, init) => {
    proxied ??= import('./proxy-fetch.js').then(({ createProxyFetch }) => createProxyFetch(env));
    return (await proxied)(input, init);
  };
}
