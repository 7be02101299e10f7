import { Hono } from 'hono';
import { cancelBooking } from '../bookings/cancel.js';
import { requireSkipper } from './session.js';

export const app = new Hono();

app.delete('/bookings/:id', requireSkipper, async (c) => {
  return c.json(await cancelBooking(Number(c.req.param('id'))));
});
