import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { packageFile } from '../../system/package-files.js';
import type { Parts } from '../parts.js';
import { readReport, reportPath } from '../store/reports.js';
import { reply, type Route } from './listen.js';

/**
 * A repository can override the page's template, so the page's own policy proves nothing: only the
 * script that ships with Sounding may run. `sandbox` keeps the page out of the server's origin.
 */
function contentPolicy(): string {
  const script = readFileSync(packageFile('templates/report/page.js'));
  return [
    "default-src 'none'",
    `script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'`,
    "style-src 'unsafe-inline'",
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    'sandbox allow-scripts',
  ].join('; ');
}

export function reportRoute(parts: Parts): Route {
  const headers = {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': contentPolicy(),
    // The address is the secret: it goes to no other site, cache or search engine.
    'referrer-policy': 'no-referrer',
    'cache-control': 'private, no-store',
    'x-robots-tag': 'noindex, nofollow',
    'x-content-type-options': 'nosniff',
    vary: 'accept-encoding',
  };

  return async ({ method, path, request, response }) => {
    if (method !== 'GET' || !path.startsWith('/reports/')) return false;
    const token = reportPath.exec(path)?.[1];
    const gzipped = token && (await readReport(parts, token));
    if (!gzipped) {
      const advice = 'Comment "/sounding review" on the pull request for a new link.';
      return reply(response, 404, `This report has expired or never existed. ${advice}`);
    }
    if (/\bgzip\b(?!;q=0(?![.\d]))/.test(request.headers['accept-encoding'] ?? '')) {
      response.writeHead(200, { ...headers, 'content-encoding': 'gzip' }).end(gzipped);
    } else {
      const page = await promisify(gunzip)(gzipped);
      response.writeHead(200, headers).end(page);
    }
    return true;
  };
}
