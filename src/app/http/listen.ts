import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { once } from 'node:events';
import { InputError, messageOf } from '../../errors.js';
import type { Log } from '../log.js';

export interface Exchange {
  /** `GET` for a `HEAD` request too; Node leaves the body out. */
  method: string;
  path: string;
  request: IncomingMessage;
  response: ServerResponse;
}

/** Resolves to whether the request was its to answer. */
export type Route = (exchange: Exchange) => boolean | Promise<boolean>;

const drainMs = 6000;

export async function listen(host: string, port: number, routes: readonly Route[], log: Log) {
  // Longer than a load balancer keeps a connection, or it would send into one that is closing.
  const server = createServer({ requestTimeout: 30_000, keepAliveTimeout: 65_000 });
  server.on('request', (request: IncomingMessage, response: ServerResponse) => {
    route(routes, request, response).catch((err: unknown) => {
      log.error({ err }, 'Could not answer a request');
      if (response.headersSent) response.destroy();
      else reply(response, 500, 'The request could not be answered.');
    });
  });
  try {
    await once(server.listen({ host, port }), 'listening');
  } catch (error) {
    throw new InputError(
      `Cannot listen on ${host}:${port} (${messageOf(error)}). Choose another host or port.`,
    );
  }

  /** Answers the requests that have begun, and takes no more. */
  async function close(): Promise<void> {
    const closeIdle = setInterval(() => server.closeIdleConnections(), 50);
    const closeAll = setTimeout(() => server.closeAllConnections(), drainMs);
    await new Promise((resolve) => server.close(resolve));
    clearInterval(closeIdle);
    clearTimeout(closeAll);
  }
  const name = host.includes(':') ? `[${host}]` : host;
  return { url: `http://${name}:${(server.address() as AddressInfo).port}`, close };
}

async function route(
  routes: readonly Route[],
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const method = request.method === 'HEAD' ? 'GET' : (request.method ?? '');
  const [path = ''] = (request.url ?? '').split('?', 1);
  for (const candidate of routes) {
    if (await candidate({ method, path, request, response })) return;
  }
  reply(response, 404, 'Not found.');
}

export function reply(response: ServerResponse, status: number, text: string): true {
  response.writeHead(status, {
    'content-type': 'text/plain; charset=utf-8',
    'cache-control': 'no-store',
  });
  response.end(`${text}\n`);
  return true;
}
