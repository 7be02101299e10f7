import type { Contract } from '../../contract-schema.js';
import { terraformVariables } from '../infrastructure/terraform.js';
import { mentionsOf } from '../mentions.js';
import { distinct, firstOfEach, pairUp } from '../pairing.js';
import { languageOf } from '../program/open-program.js';
import type { Side } from '../side.js';
import type { Placed, Survey } from '../survey.js';
import { code, defaultDifference, fingerprint, shownValue, summarize } from '../wording.js';
import { flask, settingsModules, spring, viper } from './code.js';
import { actionInputs, editorExtensions, jsonSchemas, settingsFiles, siteFiles } from './files.js';
import type { Setting } from './setting.js';

type Found = Placed<Setting>;

const readers = [
  settingsFiles,
  siteFiles,
  actionInputs,
  jsonSchemas,
  editorExtensions,
  terraformVariables,
  spring,
  viper,
  flask,
  settingsModules,
];

function isRead({ declared, path }: Found): boolean {
  return declared === true && languageOf(path) !== undefined;
}

/** A key that code reads is only new, or gone, if no other code on `side` names it. */
async function unknownTo(side: Side, settings: readonly Found[]): Promise<Found[]> {
  const known = new Set<string>();
  const names = settings.filter(isRead).map(({ name }) => name);
  for await (const { words } of mentionsOf(side, names, (path) => languageOf(path) !== undefined)) {
    for (const word of words) known.add(word);
  }
  return settings.filter((it) => !isRead(it) || !known.has(it.name));
}

function contractOf({ name, path, line }: Found) {
  return { kind: 'setting', name, path, line, surface: 'public' } as const;
}

function added(setting: Found): Contract {
  const after = shownValue(setting.name, setting.value);
  const verb = setting.declared ? 'that defaults to' : 'with the value';
  const detail = setting.required
    ? 'is a new required setting with no default'
    : `is a new setting${after ? ` ${verb} ${code(after)}` : ''}`;
  return {
    ...contractOf(setting),
    change: 'added',
    breaking: setting.required ?? false,
    detail,
    after,
  };
}

function removed(setting: Found): Contract {
  const detail = setting.declared ? 'is no longer a setting' : 'is no longer set';
  return { ...contractOf(setting), change: 'removed', breaking: setting.declared ?? false, detail };
}

function changed([was, is]: [Found, Found]): Contract[] {
  const [before, after] = [was, is].map(({ name, value }) => shownValue(name, value));
  const differences =
    is.required && !was.required ? [{ text: 'is now required', breaking: true }] : [];
  const isComparable = was.value !== undefined && is.value !== undefined;
  if (!isComparable && differences.length === 0) return [];

  const moved =
    before === after
      ? 'has a different value'
      : `changes from ${code(before ?? '')} to ${code(after ?? '')}`;
  const valueChange = is.declared
    ? defaultDifference(is.name, was.value, is.value)
    : [{ text: moved }];
  const all = [
    ...differences,
    ...(fingerprint(was.value) === fingerprint(is.value) ? [] : valueChange),
  ];
  return all.length > 0
    ? [{ ...contractOf(is), change: 'changed', ...summarize(all), before, after }]
    : [];
}

export async function compareSettings(survey: Survey): Promise<Contract[]> {
  const found = await survey.collect('settings', readers);
  const pairing = pairUp(
    distinct(found, (it) => `${it.home}\0${it.name}`),
    ({ name }) => name,
  );
  const [gone, fresh] = await Promise.all([
    unknownTo(survey.head, pairing.removed),
    unknownTo(survey.base, pairing.added),
  ]);
  const contracts = [...gone.map(removed), ...pairing.kept.flatMap(changed), ...fresh.map(added)];
  const breakingFirst = contracts.toSorted((a, b) => Number(b.breaking) - Number(a.breaking));
  return firstOfEach(breakingFirst, ({ change, name }) => `${change} ${name}`);
}
