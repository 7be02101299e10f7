import { cancelBooking } from '../bookings/cancel.js';

export async function closeForStorm(bookingIds: number[]) {
  for (const id of bookingIds) await cancelBooking(id);
}
