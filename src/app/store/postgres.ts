import pg from 'pg';
import { codeOf, InputError, messageOf } from '../../errors.js';
import type { Log } from '../log.js';
import type { Database } from './database.js';

export async function openPostgres(connectionString: string, log: Log): Promise<Database> {
  const pool = new pg.Pool({
    connectionString,
    application_name: 'sounding',
    connectionTimeoutMillis: 5000,
    query_timeout: 60_000,
    keepAlive: true,
  });
  // Unheard, the error of a dropped connection would end the process. Its query fails as well.
  pool.on('connect', (client) => client.on('error', () => undefined));
  pool.on('error', (err) => log.warn({ err }, 'Lost a connection to the database'));

  try {
    await pool.query('SELECT 1');
  } catch (error) {
    await pool.end();
    throw new InputError(
      `The database of DATABASE_URL cannot be used (${messageOf(error) || codeOf(error)}). Check the address, and that the server is running.`,
    );
  }

  const database: Database = {
    sql: { executeSql: (text, values) => pool.query(text, values) },
    backend: 'postgres',
    async transaction(use) {
      const client = await pool.connect();
      try {
        await client.query('BEGIN');
        const result = await use({ executeSql: (text, values) => client.query(text, values) });
        await client.query('COMMIT');
        client.release();
        return result;
      } catch (error) {
        // Closing the connection rolls back, whatever state it is in.
        client.release(true);
        throw error;
      }
    },
    exclusively: (use) =>
      database.transaction(async (sql) => {
        await sql.executeSql(`SELECT pg_advisory_xact_lock(hashtext('sounding'))`);
        return use();
      }),
    close: () => pool.end(),
  };
  return database;
}
