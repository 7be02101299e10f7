import { fixture } from './fixtures.js';
import { today } from './product.js';
import { surfaces } from './surface.js';

it.each(Object.entries(surfaces))('keeps every released name: %s', async (name, list) => {
  const present = new Set(await list(today));
  const released = fixture(`surface/${name}.txt`).trim().split('\n');
  expect(released.filter((entry) => !present.has(entry))).toEqual([]);
});
