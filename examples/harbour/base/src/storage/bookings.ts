import { sql } from './database.js';

export interface Booking {
  id: number;
  berth: string;
  arrival: Date;
  price: number;
  payment: string;
  status: 'held' | 'cancelled';
}

export async function findBooking(id: number): Promise<Booking> {
  const [booking] = await sql<Booking[]>`SELECT * FROM bookings WHERE id = ${id}`;
  return booking;
}

export async function markCancelled(id: number, fee: number) {
  await sql`UPDATE bookings SET status = 'cancelled', cancellation_fee = ${fee} WHERE id = ${id}`;
}
