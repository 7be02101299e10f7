import { groupBy } from '../../collections.js';
import { programLanguageOf } from '../../languages/languages.js';
import type { Side } from '../../languages/program/side.js';
import type { Setting } from '../../readers/declarations.js';
import { fingerprint, shownValue } from '../../readers/written.js';
import { count } from '../../text/phrases.js';
import type { Contract } from '../contract-schema.js';
import { mentionsOf } from '../survey/mentions.js';
import { distinct, firstOfEach, pairUp } from '../survey/pairing.js';
import type { Placed, Survey } from '../survey/survey.js';
import { code, defaultDifference, summarize, type Difference } from '../survey/wording.js';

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
function added(setting: Found, hasUsers: boolean): Contract {
  const after = shownValue(setting.name, setting.value);
  const verb = setting.declared ? 'that defaults to' : 'with the value';
  const detail = setting.required
    ? 'is a new required setting with no default'
    : `is a new setting${after ? ` ${verb} ${code(after)}` : ''}`;
  return {
    ...contractOf(setting),
    change: 'added',
    breaking: hasUsers && setting.required === true,
    detail,
    after,
  };
}

function removed(setting: Found): Contract {
  const detail = setting.declared ? 'is no longer a setting' : 'is no longer set';
  return { ...contractOf(setting), change: 'removed', breaking: setting.declared ?? false, detail };
}

function valueDifference(
  { value: was }: Found,
  { name, value: is, declared }: Found,
): Difference[] {
  if (was === undefined || is === undefined || fingerprint(was) === fingerprint(is)) return [];
  if (declared) return defaultDifference(name, was, is);
  const [from, to] = [was, is].map((value) => code(shownValue(name, value) ?? ''));
  return [{ text: from === to ? 'has a different value' : `changes from ${from} to ${to}` }];
}

function changed([was, is]: [Found, Found]): Contract[] {
  const differences = [
    ...(is.required && !was.required ? [{ text: 'is now required', breaking: true }] : []),
    ...valueDifference(was, is),
  ];
  if (differences.length === 0) return [];
  const [before, after] = [was, is].map(({ name, value }) => shownValue(name, value));
  return [{ ...contractOf(is), change: 'changed', ...summarize(differences), before, after }];
}

/** A whole file of values that comes or goes is one fact, not one for each key. */
function byFile(
  settings: Found[],
  other: Side,
  describe: (setting: Found) => Contract,
): Contract[] {
  return [...groupBy(settings, ({ path }) => path)].flatMap(([path, keys]) => {
    const contracts = keys.map(describe);
    const [first] = contracts;
    const isWhole = !other.snapshot.has(path) && !keys.some(({ declared }) => declared);
    if (!first || !isWhole || keys.length <= mostKeys) return contracts;
    const verb = first.change === 'added' ? 'is a new settings file' : 'is deleted,';
    return {
      ...first,
      name: path,
      detail: `${verb} with ${count(keys.length, 'key')}`,
      after: undefined,
    };
  });
}

export async function compareSettings(survey: Survey): Promise<Contract[]> {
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
