import { rowsOf, type Sql } from './database.js';

/** False when the delivery is known already. Call it in the transaction that stores its effects. */
export async function recordDelivery(sql: Sql, id: string): Promise<boolean> {
  const insert =
    'INSERT INTO sounding.deliveries (id) VALUES ($1) ON CONFLICT DO NOTHING RETURNING id';
  return (await rowsOf(sql, insert, [id])).length > 0;
}

export async function knownDeliveries(sql: Sql, ids: readonly string[]): Promise<Set<string>> {
  const select = 'SELECT id FROM sounding.deliveries WHERE id = ANY($1::text[])';
  return new Set((await rowsOf<{ id: string }>(sql, select, [ids])).map((row) => row.id));
}
