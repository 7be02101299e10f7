import { groupBy, unique } from '../../../collections.js';
import { list } from '../../../text/phrases.js';
import type { Contract } from '../../contract-schema.js';
import { firstOfEach, pairBy } from '../pairing.js';
import type { Placed, Survey } from '../survey.js';
import { codes, fingerprint, summarize, type Difference } from '../wording.js';
import { compose } from './compose.js';
import { dockerfile } from './dockerfile.js';
import { kubernetes } from './kubernetes.js';
import type { Resource, Trait } from './resource.js';
import { terraform } from './terraform.js';

type Found = Placed<Resource>;

const readers = [dockerfile, compose, kubernetes, terraform];

function has(traits: readonly Trait[], effect: NonNullable<Trait['effects']>[number]): boolean {
  return traits.some(({ effects }) => effects?.includes(effect));
}

function valuesOf(traits: readonly Trait[]): string {
  return codes(unique(traits.map(({ value }) => value)));
}

/** "the ports `80` and `443`", "`size = 3`". */
function named(label: string, traits: readonly Trait[]): string {
  if (label.startsWith('`'))
    return codes(traits.map(({ value }) => `${label.slice(1, -1)} = ${value}`));
  const plural = label.endsWith('s')
    ? `${label}es`
    : `${label.replace(/y$/, 'ie')}s`.replace(/^keies$/, 'keys');
  return `the ${traits.length > 1 ? plural : label} ${valuesOf(traits)}`;
}

function differencesIn(label: string, was: readonly Trait[], is: readonly Trait[]): Difference[] {
  function keyOf({ value }: Trait): string {
    return fingerprint(value) ?? '';
  }
  const { added, removed } = pairBy(
    { before: firstOfEach(was, keyOf), after: firstOfEach(is, keyOf) },
    keyOf,
  );
  // Replacing one port by another exposes no more than before.
  const isSwap =
    added.length === 1 &&
    removed.length === 1 &&
    !/^(setting|variable|key|permission|subject|prerequisite|capability)$/.test(label);
  const [exposes, unprotects] = [has(added, 'exposure'), has(removed, 'protection')];
  if (isSwap) {
    const [from, to] = [valuesOf(removed), valuesOf(added)];
    const subject = label.startsWith('`') ? label : `its ${label}`;
    const widens =
      (exposes && (label === 'role' || !has(removed, 'exposure'))) ||
      (unprotects && !has(added, 'protection'));
    const text = from === to ? `changes ${subject}` : `changes ${subject} from ${from} to ${to}`;
    return [{ text, widens, breaking: has(removed, 'offer') }];
  }
  return [
    ...(added.length > 0 ? [{ text: `gains ${named(label, added)}`, widens: exposes }] : []),
    ...(removed.length > 0
      ? [
          {
            text: `drops ${named(label, removed)}`,
            widens: unprotects,
            breaking: has(removed, 'offer'),
          },
        ]
      : []),
  ];
}

function contractOf({ name, path, line, grants }: Found) {
  return {
    kind: grants ? 'permission' : 'infrastructure',
    name,
    path,
    line,
    surface: 'public',
  } as const;
}

function changed([was, is]: [Found, Found]): Contract[] {
  const [before, after] = [
    groupBy(was.traits, (it) => it.label),
    groupBy(is.traits, (it) => it.label),
  ];
  const differences = unique([...after.keys(), ...before.keys()]).flatMap((label) =>
    differencesIn(label, before.get(label) ?? [], after.get(label) ?? []),
  );
  return differences.length > 0
    ? [{ ...contractOf(is), change: 'changed', ...summarize(differences) }]
    : [];
}

function added(resource: Found): Contract {
  const notable = resource.traits.filter(
    (it) => it.label.endsWith('image') || has([it], 'exposure'),
  );
  const features = [...groupBy(notable, ({ label }) => label)].map(([label, traits]) =>
    named(label, traits),
  );
  const detail = `is a new ${resource.noun}${features.length > 0 ? ` with ${list(features, 3)}` : ''}`;
  const widens = has(resource.traits, 'exposure') || resource.grants === true;
  return { ...contractOf(resource), change: 'added', breaking: false, detail, widens };
}

function removed(resource: Found): Contract {
  const { noun, stateful = false, traits } = resource;
  const detail = `is no longer a ${noun}${stateful ? '; applying that deletes its data' : ''}`;
  const breaking = stateful || has(traits, 'offer');
  return {
    ...contractOf(resource),
    change: 'removed',
    breaking,
    detail,
    destructive: stateful,
    widens: noun.startsWith('Kubernetes') && resource.name.startsWith('NetworkPolicy/'),
  };
}

export async function compareInfrastructure(survey: Survey): Promise<Contract[]> {
  const found = await survey.collect('infrastructure', readers);
  const pairing = pairBy(
    found,
    // A Dockerfile is named by its path, which a rename changes.
    (it) => [it.home, it.noun, it.name === it.path ? '' : it.name].join('\0'),
    (it) => `${it.noun} ${it.name}`,
    (it) => `${it.noun} ${it.movedFrom ?? it.name}`,
  );
  return [
    ...pairing.removed.map(removed),
    ...pairing.kept.flatMap(changed),
    ...pairing.added.map(added),
  ];
}
