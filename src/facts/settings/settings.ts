import { groupBy } from '../../collections.js';
import { programLanguageOf } from '../../languages/languages.js';
import type { Side } from '../../languages/program/side.js';
import type { Setting } from '../../readers/declarations.js';
import { shownValue } from '../../readers/written.js';

import { mentionsOf } from '../survey/mentions.js';
import { distinct, firstOfEach, pairUp } from '../survey/pairing.js';
import type { Placed, Survey } from '../survey/survey.js';
import { changedOption, type OptionChange } from '../survey/differences.js';

type Found = Placed<Setting>;

const mostKeys = 10;

function isRead({ declared, path }: Found): boolean {
  return declared === true && programLanguageOf(path) !== undefined;
}

/** A key that code reads is only new, or gone, if no other code on `side` names it. */
async function unknownTo(side: Side, settings: readonly Found[]): Promise<Found[]> {
  const known = new Set<string>();
  const names = settings.filter(isRead).map(({ name }) => name);
  for await (const { words } of mentionsOf(
    side,
    names,
    (path) => programLanguageOf(path) !== undefined,
  )) {
    for (const word of words) known.add(word);
  }
  return settings.filter((it) => !isRead(it) || !known.has(it.name));
}

function contractOf({ name, path, line }: Found) {
  return { kind: 'setting', name, path, line, surface: 'public' } as const;
}

/** A new action or module has no users for a required input to break. */
function added(setting: Found, hasUsers: boolean): OptionChange {
  const after = shownValue(setting.name, setting.value);
  const { declared, required = false } = setting;
  const facts = [{ kind: 'setting-added', declared, required, value: after } as const];
  return { ...contractOf(setting), change: 'added', breaking: hasUsers && required, facts, after };
}

function removed(setting: Found): OptionChange {
  const { declared = false } = setting;
  const facts = [{ kind: 'setting-removed', declared } as const];
  return { ...contractOf(setting), change: 'removed', breaking: declared, facts };
}

function changed([was, is]: [Found, Found]): OptionChange[] {
  const kind = is.declared ? 'default-changed' : 'value-changed';
  const isKnown = was.value !== undefined && is.value !== undefined;
  return changedOption(contractOf(is), [was, is], isKnown ? kind : undefined);
}

/** A whole file of values that comes or goes is one fact, not one for each key. */
function byFile(
  settings: Found[],
  other: Side,
  describe: (setting: Found) => OptionChange,
): OptionChange[] {
  return [...groupBy(settings, ({ path }) => path)].flatMap(([path, keys]) => {
    const contracts = keys.map(describe);
    const [first] = contracts;
    const isWhole = !other.snapshot.has(path) && !keys.some(({ declared }) => declared);
    if (!first || !isWhole || keys.length <= mostKeys) return contracts;
    const kind = first.change === 'added' ? 'file-added' : 'file-removed';
    return { ...first, name: path, facts: [{ kind, keys: keys.length }], after: undefined };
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
    ...byFile(gone, head, removed),
    ...pairing.kept.flatMap(changed),
    ...byFile(fresh, base, (setting) => added(setting, base.snapshot.has(setting.path))),
  ];
  const breakingFirst = contracts.toSorted((a, b) => Number(b.breaking) - Number(a.breaking));
  return firstOfEach(breakingFirst, ({ change, name }) => `${change} ${name}`);
}
