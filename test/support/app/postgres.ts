import { randomBytes } from 'node:crypto';
import pg from 'pg';

/** Set by .ci/needs/postgres.sh. */
export const postgresUrl = process.env.TEST_POSTGRES_URL;

export async function runSql(url, text) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(text)).rows;
  } finally {
    await client.end();
  }
}

/** A new, empty database on the server at `serverUrl`. */
export async function createDatabase(serverUrl = postgresUrl) {
  const name = `sounding_${randomBytes(6).toString('hex')}`;
  await runSql(serverUrl, `CREATE DATABASE ${name}`);
  const url = Object.assign(new URL(serverUrl), { pathname: name }).href;
  return { name, url, drop: () => runSql(serverUrl, `DROP DATABASE ${name} WITH (FORCE)`) };
}
