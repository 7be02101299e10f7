import { deadDestinations } from '../destinations.js';
import type { PageRule } from './rule.js';

export const missingImage: PageRule = {
  name: 'missing-image',
  severity: 'error',
  concern: 'reference',
  check: (context) => deadDestinations(context, 'image'),
};
