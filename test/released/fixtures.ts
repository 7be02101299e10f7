import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { applyPatch, parsePatch } from 'diff';

export const fixturesFolder = fileURLToPath(new URL('fixtures', import.meta.url));

export function fixture(path) {
  return readFileSync(join(fixturesFolder, path), 'utf8');
}

/** What the release printed, with the results that have been corrected since. */
export function expectedText(name) {
  const text = fixture(`printed/${name}.txt`);
  const patches = parsePatch(fixture('corrections.diff'));
  const patch = patches.find(({ newFileName }) => newFileName === `${name}.txt`);
  return patch ? applyPatch(text, patch) : text;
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
