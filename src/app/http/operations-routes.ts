import { createHash, timingSafeEqual } from 'node:crypto';
import { within } from '../deadline.js';
import type { Metrics } from '../metrics.js';
import type { Database } from '../store/database.js';
import { reply, type Route } from './listen.js';

export function healthRoute(database: Database, stopping: AbortSignal): Route {
  return async ({ method, path, response }) => {
    if (method !== 'GET') return false;
    if (path === '/healthz' || path === '/ping') return reply(response, 200, 'ok');
    if (path !== '/readyz') return false;
    if (stopping.aborted) return reply(response, 503, 'Shutting down.');
    try {
      await within(2000, database.sql.executeSql('SELECT 1'));
      return reply(response, 200, 'ok');
    } catch {
      return reply(response, 503, 'The database does not answer.');
    }
  };
}

export function metricsRoute(metrics: Metrics, token: string | undefined): Route {
  return async ({ method, path, request, response }) => {
    if (method !== 'GET' || path !== '/metrics') return false;
    if (token !== undefined && !same(request.headers.authorization ?? '', `Bearer ${token}`)) {
      response.setHeader('www-authenticate', 'Bearer');
      return reply(response, 401, 'Send the metrics token as a bearer token.');
    }
    const text = await metrics.render();
    response.writeHead(200, { 'content-type': metrics.contentType }).end(text);
    return true;
  };
}

function same(a: string, b: string): boolean {
  return timingSafeEqual(digest(a), digest(b));
}

function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}
