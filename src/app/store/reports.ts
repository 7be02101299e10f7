import { randomBytes } from 'node:crypto';
import type { AppConfig } from '../config.js';
import type { Parts } from '../parts.js';
import { rowsOf } from './database.js';

/** HTML reports live in the database, so that any machine serves what any other made. */
interface StoredReport {
  installation: number;
  repository: number;
  private: boolean;
  /** What it is about, such as `thread/7`. A subject has one report, the newest. */
  subject: string;
  gzipped: Uint8Array;
}

export const reportPath = /^\/reports\/([\w-]{43})$/;

export function mayServe(config: AppConfig, repository: { private: boolean }): boolean {
  const isAllowed = config.SOUNDING_PRIVATE_REPORTS || !repository.private;
  return config.SOUNDING_PUBLIC_URL !== undefined && isAllowed;
}

/** The link stays the same until it expires, so a repeated review leaves the comment as it is. */
export async function storeReport({ config, database }: Parts, report: StoredReport) {
  if (!mayServe(config, report)) return undefined;
  const [row] = await rowsOf<{ token: string }>(
    database.sql,
    `INSERT INTO sounding.reports AS old
     VALUES ($1, $2, $3, $4, $5, $6, now() + make_interval(days => $7))
     ON CONFLICT (repository, subject) DO UPDATE SET
       token = CASE WHEN old.expires_at > now() AND old.private = $4 THEN old.token ELSE $5 END,
       installation = $3, private = $4, gzipped = $6, expires_at = excluded.expires_at
     RETURNING token`,
    [
      report.repository,
      report.subject,
      report.installation,
      report.private,
      randomBytes(32).toString('base64url'),
      Buffer.from(report.gzipped),
      config.SOUNDING_REPORT_DAYS,
    ],
  );
  return row && `${config.SOUNDING_PUBLIC_URL}/reports/${row.token}`;
}

/** The gzipped page. Turning private reports off also ends the links that were handed out. */
export async function readReport({ config, database }: Parts, token: string) {
  const [row] = await rowsOf<{ gzipped: Uint8Array }>(
    database.sql,
    `SELECT gzipped FROM sounding.reports
     WHERE token = $1 AND expires_at > now() AND ($2 OR NOT private)`,
    [token, config.SOUNDING_PRIVATE_REPORTS],
  );
  return row?.gzipped;
}
