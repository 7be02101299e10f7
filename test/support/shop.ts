import { lines } from './repository.js';

/** A small repository, and changes to it of known risk. */
export const shop = {
  'README.md': '# Shop\n\nA small shop.\n',
  'src/cart.ts': 'export function total(prices: number[]) {\n  return prices.length;\n}\n',
};

export const typoFix = { 'README.md': '# Shop\n\nA very small shop.\n' };

export const newLogin = {
  'src/auth/login.ts': `import { total } from '../cart.js';\n${lines(20)}export const n = total([]);\n`,
  'db/migrations/001_sessions.sql': 'CREATE TABLE sessions (id integer);\n',
};
