ALTER TABLE bookings DROP COLUMN cancellation_fee;
ALTER TABLE bookings ADD COLUMN refunded integer NOT NULL DEFAULT 0;
