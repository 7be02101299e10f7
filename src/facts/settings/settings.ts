import { firstOfEach, groupBy } from '../../collections.js';
import { programLanguageOf } from '../../languages/languages.js';
import type { Side } from '../../languages/program/side.js';
import type { Setting } from '../../readers/declarations.js';

import { mentionsOf } from '../survey/mentions.js';
import { distinct, pairUp } from '../survey/pairing.js';
import type { Placed, Survey } from '../survey/survey.js';
import {
  addedOption,
  changedOption,
  removedOption,
  type OptionChange,
} from '../survey/differences.js';

type Found = Placed<Setting>;

const mostKeys = 10;

function isProgram(path: string): boolean {
  return programLanguageOf(path) !== undefined;
}

/** A key that code reads is only new, or gone, if no other code on `side` names it. */
async function unknownTo(side: Side, settings: readonly Found[]): Promise<Found[]> {
  const read = new Set(settings.filter(({ declared, path }) => declared && isProgram(path)));
  const names = [...read].map(({ name }) => name);
  const known = new Set<string>();
  for await (const { words } of mentionsOf(side, names, isProgram)) {
    for (const word of words) known.add(word);
  }
  return settings.filter((it) => !read.has(it) || !known.has(it.name));
}

function changed([was, is]: [Found, Found]): OptionChange[] {
  const kind = is.declared ? 'default-changed' : 'value-changed';
  const isKnown = was.value !== undefined && is.value !== undefined;
  return changedOption('setting', [was, is], isKnown ? kind : undefined);
}

/** A whole file of values that comes or goes is one fact, not one for each key. */
function byFile(change: 'added' | 'removed', settings: Found[], other: Side): OptionChange[] {
  return [...groupBy(settings, ({ path }) => path)].flatMap(([path, keys]) => {
    const isOnBothSides = other.snapshot.has(path);
    const contracts = keys.map((key) =>
      change === 'added'
        ? addedOption('setting', key, isOnBothSides)
        : removedOption('setting', key),
    );
    const [first] = contracts;
    const isWhole = !isOnBothSides && !keys.some(({ declared }) => declared);
    if (!first || !isWhole || keys.length <= mostKeys) return contracts;
    const facts = [{ kind: `file-${change}`, keys: keys.length } as const];
    return { ...first, name: path, facts, after: undefined };
  });
}

export async function compareSettings(survey: Survey): Promise<OptionChange[]> {
  const { base, head } = survey;
  const found = await survey.collect('settings');
  const pairing = pairUp(
    distinct(found, (it) => `${it.home}\0${it.name}`),
    ({ name }) => name,
  );
  const [gone, fresh] = await Promise.all([
    unknownTo(head, pairing.removed),
    unknownTo(base, pairing.added),
  ]);
  const contracts = [
    ...byFile('removed', gone, head),
    ...pairing.kept.flatMap(changed),
    ...byFile('added', fresh, base),
  ];
  const breakingFirst = contracts.toSorted((a, b) => Number(b.breaking) - Number(a.breaking));
  return firstOfEach(breakingFirst, ({ change, name }) => `${change} ${name}`);
}
