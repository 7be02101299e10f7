import { findBooking, markCancelled } from '../storage/bookings.js';

/** Frees the berth. */
export async function cancelBooking(id: number) {
  const booking = await findBooking(id);
  const fee = Number(process.env.CANCELLATION_FEE);
  await markCancelled(booking.id, fee);
  return { fee };
}
