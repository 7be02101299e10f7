import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export function findProgram(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** A suite that runs only where `available` holds; the closing lines name it when it does not. */
export function describeWith(need, available, title, suite) {
  const define = available ? describe : describe.skip;
  define(`${title} [needs ${need}]`, suite);
}

/** A suite that `.ci/run` runs, and `npm test` leaves out to stay quick. */
export function describeSlow(title, suite) {
  describeWith('SOUNDING_SLOW_TESTS=1', process.env.SOUNDING_SLOW_TESTS, title, suite);
}

export function itSlow(title, test, timeout?) {
  const define = process.env.SOUNDING_SLOW_TESTS ? it : it.skip;
  define(`${title} [needs SOUNDING_SLOW_TESTS=1]`, test, timeout);
}
