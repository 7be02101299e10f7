import type { IncomingMessage } from 'node:http';
import type { Probot } from 'probot';
import type { Metrics } from '../metrics.js';
import { reply, type Route } from './listen.js';

/** GitHub sends nothing larger, and Probot would buffer any amount before checking the signature. */
const mostBytes = 25 * 2 ** 20;

export async function webhookRoute(probot: Probot, metrics: Metrics): Promise<Route> {
  const middleware = await probot.getNodeMiddleware();
  // Probot's registration page gives GitHub the root as the webhook address.
  const paths = [probot.webhookPath, `${probot.webhookPath}/`, '/'];

  return async ({ method, path, request, response }) => {
    if (method !== 'POST' || !paths.includes(path)) return false;
    const stopTimer = metrics.acknowledgement.startTimer();
    response.on('finish', () => stopTimer({ status: response.statusCode }));

    const body = await readBody(request);
    if (body === undefined) return reply(response, 413, 'A delivery holds 25 MB at most.');
    await middleware(Object.assign(request, { body, url: probot.webhookPath }), response);
    return true;
  };
}

async function readBody(request: IncomingMessage): Promise<string | undefined> {
  let chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    bytes += chunk.length;
    if (bytes > mostBytes) chunks = [];
    else chunks.push(chunk);
  }
  return bytes > mostBytes ? undefined : Buffer.concat(chunks).toString();
}
