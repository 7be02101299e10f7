import type { ConstructorOptions, Db } from 'pg-boss';

/** Runs one statement. It is pg-boss's own interface, so queue calls can join a transaction. */
export type Sql = Db;

/** All that differs between embedded PGlite and a PostgreSQL server. */
export interface Database {
  sql: Sql;
  backend: ConstructorOptions['backend'];
  transaction<Result>(use: (sql: Sql) => Promise<Result>): Promise<Result>;
  /** Runs `use` while no other process is in this call. */
  exclusively<Result>(use: () => Promise<Result>): Promise<Result>;
  close(): Promise<void>;
}

export async function rowsOf<Row>(sql: Sql, text: string, values?: unknown[]): Promise<Row[]> {
  return (await sql.executeSql(text, values)).rows as Row[];
}
