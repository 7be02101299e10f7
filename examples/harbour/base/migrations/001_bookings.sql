CREATE TABLE bookings (
  id serial PRIMARY KEY,
  berth text NOT NULL,
  arrival date NOT NULL,
  price integer NOT NULL,
  payment text NOT NULL,
  cancellation_fee integer,
  status text NOT NULL DEFAULT 'held'
);
