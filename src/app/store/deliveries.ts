import type { DeliveryAttempt } from '../../github/app-api.js';
import { rowsOf, type Sql } from './database.js';

/** False when the delivery is known already. Call it in the transaction that stores its effects. */
export async function recordDelivery(sql: Sql, id: string): Promise<boolean> {
  const insert =
    'INSERT INTO sounding.deliveries (id) VALUES ($1) ON CONFLICT DO NOTHING RETURNING id';
  return (await rowsOf(sql, insert, [id])).length > 0;
}

export async function unknownDeliveries(sql: Sql, attempts: readonly DeliveryAttempt[]) {
  const select = 'SELECT id FROM sounding.deliveries WHERE id = ANY($1::text[])';
  const rows = await rowsOf<{ id: string }>(sql, select, [attempts.map(({ guid }) => guid)]);
  const known = new Set(rows.map((row) => row.id));
  return attempts.filter(({ guid }) => !known.has(guid));
}
