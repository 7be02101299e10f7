import { InputError } from '../../errors.js';
import { rowsOf, type Database } from './database.js';

/** One entry for each version of the format. Add to the end, and never edit a released one. */
const migrations = [
  [
    `CREATE TABLE sounding.deliveries (
       id text PRIMARY KEY,
       received_at timestamptz NOT NULL DEFAULT now())`,
    `CREATE INDEX ON sounding.deliveries (received_at)`,
    `CREATE TABLE sounding.claims (
       job uuid PRIMARY KEY,
       lane text NOT NULL,
       attempt integer NOT NULL,
       owner text NOT NULL,
       claimed_at timestamptz NOT NULL DEFAULT now())`,
    `CREATE TABLE sounding.removals (
       installation bigint NOT NULL,
       repository bigint,
       removed_at timestamptz NOT NULL DEFAULT now())`,
    `CREATE TABLE sounding.reports (
       repository bigint NOT NULL,
       subject text NOT NULL,
       installation bigint NOT NULL,
       private boolean NOT NULL,
       token text NOT NULL UNIQUE,
       gzipped bytea NOT NULL,
       expires_at timestamptz NOT NULL,
       PRIMARY KEY (repository, subject))`,
  ],
];

export function migrate(database: Database): Promise<void> {
  return database.transaction(async (sql) => {
    await sql.executeSql('CREATE SCHEMA IF NOT EXISTS sounding');
    await sql.executeSql(
      'CREATE TABLE IF NOT EXISTS sounding.versions (version integer PRIMARY KEY)',
    );
    const applied = (await rowsOf(sql, 'SELECT version FROM sounding.versions')).length;
    if (applied > migrations.length) {
      throw new InputError(
        `The database has format ${applied}, and this Sounding knows only ${migrations.length}. Upgrade Sounding.`,
      );
    }
    for (const [index, statements] of [...migrations.entries()].slice(applied)) {
      for (const statement of statements) await sql.executeSql(statement);
      await sql.executeSql('INSERT INTO sounding.versions VALUES ($1)', [index + 1]);
    }
  });
}

/** Drops rows that can no longer matter. */
export async function prune({ sql }: Database): Promise<void> {
  const statements = [
    // GitHub Enterprise Server can redeliver for seven days.
    `DELETE FROM sounding.deliveries WHERE received_at < now() - interval '8 days'`,
    `DELETE FROM sounding.claims WHERE claimed_at < now() - interval '2 days'`,
    // By then any mirror that missed its removal has been evicted for lying idle.
    `DELETE FROM sounding.removals WHERE removed_at < now() - interval '31 days'`,
    `DELETE FROM sounding.reports WHERE expires_at < now()`,
  ];
  for (const statement of statements) await sql.executeSql(statement);
}
