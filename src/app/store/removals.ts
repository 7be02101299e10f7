import { rowsOf, type Sql } from './database.js';

/** What the App may no longer hold data of: one repository, or all of an installation. */
export interface Removal {
  installation: number;
  repository?: number;
}

/** Reports go at once. Mirrors are on every worker's disk, so a note is left for each to find. */
export async function recordRemoval(sql: Sql, removal: Removal): Promise<void> {
  const values = [removal.installation, removal.repository ?? null];
  await sql.executeSql(
    `DELETE FROM sounding.reports
     WHERE ($2::bigint IS NULL AND installation = $1) OR repository = $2`,
    values,
  );
  await sql.executeSql(
    'INSERT INTO sounding.removals (installation, repository) VALUES ($1, $2)',
    values,
  );
}

/** Each removal has its age by the database's clock, so that machines need not agree on the time. */
export async function listRemovals(sql: Sql): Promise<(Removal & { at: number })[]> {
  const rows = await rowsOf<{ installation: number; repository: number | null; age: number }>(
    sql,
    `SELECT installation::float8, repository::float8,
            extract(epoch FROM now() - max(removed_at))::float8 AS age
     FROM sounding.removals GROUP BY 1, 2`,
  );
  return rows.map(({ installation, repository, age }) => ({
    installation,
    repository: repository ?? undefined,
    at: Date.now() - age * 1000,
  }));
}
