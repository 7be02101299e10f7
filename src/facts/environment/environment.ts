import { groupBy } from '../../collections.js';
import { languageReaders, programLanguageOf } from '../../languages/languages.js';
import type { Side } from '../../languages/program/side.js';
import type { Variable } from '../../readers/declarations.js';

import { mentionsOf } from '../survey/mentions.js';
import { pairBy } from '../survey/pairing.js';
import { readFile, type Placed, type Survey } from '../survey/survey.js';
import {
  addedOption,
  changedOption,
  removedOption,
  type OptionChange,
} from '../survey/differences.js';

type Found = Placed<Variable>;

/** Set by the system or the toolchain, never by whoever deploys the project. */
const ambient =
  /^(PATH|HOME|USER|USERNAME|USERPROFILE|PWD|SHELL|TERM|LANG|TMPDIR|TEMP|TMP|CI|NODE_ENV|MODE|DEV|PROD|SSR|OUT_DIR|CARGO_\w+|npm_\w+)$/;

/** One entry for each name. Code outranks a dotenv file, and one read that needs it makes it required. */
function merged(variables: readonly Found[]): Found[] {
  const named = groupBy(
    variables.filter(({ name }) => /^\w+$/.test(name) && !ambient.test(name)),
    ({ name }) => name,
  );
  return [...named.values()].flatMap((all) => {
    const inCode = all.filter(({ listed }) => !listed);
    const telling = inCode.find((it) => it.required) ?? inCode.find((it) => it.fallback);
    return telling ?? inCode[0] ?? all.slice(0, 1);
  });
}

/** The names that `path` reads. With `generous`, also those that it may read in a way that cannot be followed. `undefined` when it does not parse. */
async function namesReadIn(
  side: Side,
  path: string,
  generous: boolean,
): Promise<string[] | undefined> {
  const { items: variables, gaps } = await readFile(languageReaders('variables'), side, path);
  const terms = generous ? (await side.programIfValid(path))?.terms : [];
  if (gaps.length > 0 || !terms) return undefined;
  const possible = terms.filter(({ kind, owner, parent }) =>
    kind === 'text' ? parent?.kind === 'list' : kind === 'member' && /env/i.test(owner?.name ?? ''),
  );
  return [...variables, ...possible].map(({ name }) => name);
}

/** Those of `variables` that no file of `side` reads. */
async function unknownTo(
  side: Side,
  variables: readonly Found[],
  generous = false,
): Promise<Found[]> {
  const unknown = new Map(variables.map((it) => [it.name, it]));
  // A pydantic field reads a variable without spelling out its name.
  const wanted = unknown.size > 0 ? [...unknown.keys(), 'BaseSettings'] : [];
  for await (const { path, text, words } of mentionsOf(side, wanted)) {
    const named = [...words].filter((word) => unknown.has(word));
    // Whatever names a variable that is only listed, such as a Compose file, is what it is listed for.
    const known = named.filter((name) => unknown.get(name)?.listed);
    if (programLanguageOf(path) && (named.length > 0 || words.has('BaseSettings'))) {
      known.push(...((await namesReadIn(side, path, generous)) ?? named));
    } else if (side.kindOf(path) === 'source') {
      // Shell scripts, and the languages that have no parser here.
      known.push(...named.filter((it) => new RegExp(`\\$\\{?${it}\\b|["']${it}["']`).test(text)));
    }
    if (generous && side.kindOf(path) === 'config') {
      // Compose files and dotenv files interpolate variables themselves.
      known.push(...named.filter((name) => new RegExp(`\\$\\{?${name}\\b`).test(text)));
    }
    for (const name of known) unknown.delete(name);
    if (unknown.size === 0) break;
  }
  return [...unknown.values()];
}

function changed([was, is]: [Found, Found]): OptionChange[] {
  if (was.listed || is.listed) return [];
  // A default that is out of sight may only have moved.
  const isKnown = [was, is].every(({ fallback, required }) => fallback || required);
  return changedOption('env', [was, is], isKnown ? 'default-changed' : undefined);
}

export async function compareEnvironment(survey: Survey): Promise<OptionChange[]> {
  const found = await survey.collect('variables');
  const sides = { before: merged(found.before), after: merged(found.after) };
  const pairing = pairBy(sides, ({ name, listed }) => `${name} ${listed}`);
  const [gone, fresh] = await Promise.all([
    unknownTo(survey.head, pairing.removed, true),
    unknownTo(survey.base, pairing.added),
  ]);
  return [
    ...gone.map((it) => removedOption('env', it)),
    ...pairing.kept.flatMap(changed),
    ...fresh.map((it) => addedOption('env', it)),
  ];
}
