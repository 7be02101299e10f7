import { firstOfEach, groupBy, unique, without } from '../../collections.js';
import { composeServices } from '../../formats/compose/index.js';
import type { Side } from '../../languages/program/side.js';
import type { Resource, Trait } from '../../readers/resource.js';
import { fingerprint } from '../../readers/written.js';
import { folderOf, nameOf } from '../../text/paths.js';

import type { ContractChange } from '../contract-schema.js';
import { distinct, pairBy } from '../survey/pairing.js';
import { readFile, type Placed, type Survey } from '../survey/survey.js';
import { publicContract, summarize, type Difference } from '../survey/differences.js';

type Found = Placed<Resource>;

/** The values that a resource has under one label. */
export type Traits = Pick<Trait, 'label' | 'isAttribute'> & { values: string[] };
export type TraitFact = Traits &
  ({ kind: 'gained' | 'lost' } | { kind: 'replaced'; before: string[] });

export type ResourceFact =
  | { kind: 'added'; noun: string; features: Traits[] }
  | { kind: 'removed'; noun: string; isFile: boolean; stateful: boolean }
  | { kind: 'changed'; traits: TraitFact[]; overlay?: string };

export type ResourceChange = ContractChange<'infrastructure' | 'permission', ResourceFact>;

function has(traits: readonly Trait[], effect: NonNullable<Trait['effects']>[number]): boolean {
  return traits.some(({ effects }) => effects?.includes(effect));
}

/** One of these does not take the place of another. */
const unrelated = [
  'setting',
  'variable',
  'key',
  'permission',
  'subject',
  'prerequisite',
  'capability',
];
const images = ['image', 'base image'];

function isAmong(labels: string[], { label, isAttribute }: Trait | Traits): boolean {
  return !isAttribute && labels.includes(label);
}

function traitsOf(label: string, traits: readonly Trait[]): Traits {
  return { label, isAttribute: traits[0]?.isAttribute, values: traits.map(({ value }) => value) };
}

function keyOf({ value }: Trait): string {
  return fingerprint(value) ?? '';
}

function differencesIn(
  label: string,
  before: Trait[] = [],
  after: Trait[] = [],
): Difference<TraitFact>[] {
  const { added, removed } = pairBy(distinct({ before, after }, keyOf), keyOf);
  const [gain, loss] = [traitsOf(label, added), traitsOf(label, removed)];
  const breaking = has(removed, 'offer');
  const isOneForOne =
    added.length === removed.length && (added.length === 1 || isAmong(images, gain));
  if (added.length > 0 && isOneForOne && !isAmong(unrelated, gain)) {
    // One port for another exposes no more than before, but one role for another may.
    const exposes =
      has(added, 'exposure') && (isAmong(['role'], gain) || !has(removed, 'exposure'));
    const widens = exposes || (has(removed, 'protection') && !has(added, 'protection'));
    return [{ ...gain, kind: 'replaced', before: loss.values, widens, breaking }];
  }
  const differences: Difference<TraitFact>[] = [
    { ...gain, kind: 'gained', widens: has(added, 'exposure') },
    { ...loss, kind: 'lost', widens: has(removed, 'protection'), breaking },
  ];
  return differences.filter(({ values }) => values.length > 0);
}

function contractOf(resource: Found) {
  return publicContract(resource.grants ? 'permission' : 'infrastructure', resource);
}

function changed([was, is]: [Found, Found]): ResourceChange[] {
  const [before, after] = [
    groupBy(was.traits, (it) => it.label),
    groupBy(is.traits, (it) => it.label),
  ];
  const differences = unique([...after.keys(), ...before.keys()]).flatMap((label) =>
    differencesIn(label, before.get(label), after.get(label)),
  );
  if (differences.length === 0) return [];
  const { facts: traits, ...summary } = summarize(differences);
  const overlay = is.overlay ? nameOf(is.path) : undefined;
  return [{ ...contractOf(is), ...summary, facts: [{ kind: 'changed', traits, overlay }] }];
}

function added(resource: Found): ResourceChange {
  const notable = resource.traits.filter((it) => isAmong(images, it) || has([it], 'exposure'));
  const features = [...groupBy(notable, ({ label }) => label)].map(([label, traits]) =>
    traitsOf(label, traits),
  );
  const facts = [{ kind: 'added', noun: resource.noun, features } as const];
  const widens = has(resource.traits, 'exposure') || resource.grants === true;
  return { ...contractOf(resource), change: 'added', breaking: false, facts, widens };
}

function removed(resource: Found): ResourceChange {
  const { name, path, noun, stateful = false, traits } = resource;

  return {
    ...contractOf(resource),
    change: 'removed',
    breaking: stateful || has(traits, 'offer'),
    facts: [{ kind: 'removed', noun, isFile: name === path, stateful }],
    destructive: stateful,
    widens: name.startsWith('NetworkPolicy/'),
  };
}

/** Compose files of one folder add up, so a service that another of them has is not new, or gone. */
async function definedBeside(side: Side, resources: readonly Found[]): Promise<Found[]> {
  const shared: Found[] = [];
  for (const resource of resources.filter(({ path }) => composeServices.accepts(path))) {
    const siblings = side.filesIn(folderOf(resource.path)).filter(composeServices.accepts);
    const services = await Promise.all(siblings.map((it) => readFile([composeServices], side, it)));
    if (services.flatMap(({ items }) => items).some((it) => it.name === resource.name))
      shared.push(resource);
  }
  return shared;
}

export async function compareInfrastructure(survey: Survey): Promise<ResourceChange[]> {
  const found = await survey.collect('infrastructure');
  const pairing = pairBy(
    found,
    // A Dockerfile is named by its path, which a rename changes.
    (it) => [it.home, it.noun, it.name === it.path ? '' : it.name].join('\0'),
    (it) => `${it.noun} ${it.name}`,
    (it) => `${it.noun} ${it.movedFrom ?? it.name}`,
  );
  const trimmed = await definedBeside(survey.head, pairing.removed);
  const extended = await definedBeside(survey.base, pairing.added);
  const contracts = [
    ...without(pairing.removed, trimmed).map(removed),
    ...trimmed.flatMap((it) => changed([it, { ...it, traits: [] }])),
    ...pairing.kept.flatMap(changed),
    ...extended.flatMap((it) => changed([{ ...it, traits: [] }, it])),
    ...without(pairing.added, extended).map(added),
  ];
  return firstOfEach(contracts, ({ name, facts, breaking }) =>
    JSON.stringify([name, facts, breaking]),
  );
}
