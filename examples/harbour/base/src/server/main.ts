import { app } from '../routes/bookings.js';

export default { fetch: app.fetch };
