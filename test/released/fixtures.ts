import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const fixturesFolder = fileURLToPath(new URL('fixtures', import.meta.url));

export function fixture(path) {
  return readFileSync(join(fixturesFolder, path), 'utf8');
}

/** Every released template, by the name that an override has: `record`, `partials/more`. */
export function releasedTemplates() {
  const paths = readdirSync(join(fixturesFolder, 'templates'), { recursive: true }).sort();
  return new Map(
    paths
      .filter((path) => path.endsWith('.hbs'))
      .map((path) => [path.slice(0, -'.hbs'.length), fixture(`templates/${path}`)]),
  );
}

/** Templates as the files of a repository. */
export function asOverrides(templates) {
  return Object.fromEntries(
    [...templates].map(([name, source]) => [`.github/sounding/templates/${name}.hbs`, source]),
  );
}
