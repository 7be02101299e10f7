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
