import { Hono, type Context } from 'hono';
import { quoteRefund } from '../billing/refund.js';
import { cancelBooking } from '../bookings/cancel.js';
import { findBooking } from '../storage/bookings.js';
import { requireSkipper } from './session.js';

export const app = new Hono();

app.delete('/bookings/:id', requireSkipper, async (c) => {
  return c.json(await cancelBooking(Number(c.req.param('id')), new Date()));
});

/** Tells a skipper what cancelling today would pay back. */
async function previewRefund(c: Context) {
  const { price, arrival } = await findBooking(Number(c.req.param('id')));
  return c.json(quoteRefund(price, arrival, new Date()), 200);
}

app.get('/bookings/:id/refund', previewRefund);
