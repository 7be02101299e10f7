import { randomBytes } from 'node:crypto';
import type { AppConfig } from '../config.js';
import { rowsOf, type Sql } from './database.js';

export interface StoredReport {
  installation: number;
  repository: number;
  private: boolean;
  /** What it is about, such as `thread/7`. A subject has one report, the newest. */
  subject: string;
  gzipped: Uint8Array;
}

export const reportPath = /^\/reports\/([\w-]{43})$/;

/** HTML reports live in the database, so that any machine serves what any other made. */
export class Reports {
  constructor(
    private readonly sql: Sql,
    private readonly settings: AppConfig['reports'],
  ) {}

  allows(repository: { private: boolean }): boolean {
    const { publicUrl, allowPrivate } = this.settings;
    return publicUrl !== undefined && (allowPrivate || !repository.private);
  }

  /** The link stays the same until it expires, so a repeated review leaves the comment as it is. */
  async publish(report: StoredReport): Promise<string | undefined> {
    if (!this.allows(report)) return undefined;
    const [row] = await rowsOf<{ token: string }>(
      this.sql,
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
        this.settings.days,
      ],
    );
    return row && `${this.settings.publicUrl}/reports/${row.token}`;
  }

  /** The gzipped page. Turning private reports off also ends the links that were handed out. */
  async read(token: string): Promise<Uint8Array | undefined> {
    const [row] = await rowsOf<{ gzipped: Uint8Array }>(
      this.sql,
      `SELECT gzipped FROM sounding.reports
       WHERE token = $1 AND expires_at > now() AND ($2 OR NOT private)`,
      [token, this.settings.allowPrivate],
    );
    return row?.gzipped;
  }
}
