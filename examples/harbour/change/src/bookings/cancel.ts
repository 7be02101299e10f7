import { sendRefund } from '../billing/gateway.js';
import { quoteRefund } from '../billing/refund.js';
import { findBooking, markCancelled } from '../storage/bookings.js';

/** Frees the berth and pays back what the notice allows. */
export async function cancelBooking(id: number, today: Date) {
  const booking = await findBooking(id);
  if (booking.status === 'cancelled') {
    throw new Error('The booking is already cancelled');
  }
  const refund = quoteRefund(booking.price, booking.arrival, today);
  await sendRefund(booking.payment, refund.amount);
  await markCancelled(booking.id, refund.amount);
  return refund;
}
