import { groupBy, unique } from '../../collections.js';
import { composeServices } from '../../formats/compose/index.js';
import type { Side } from '../../languages/program/side.js';
import type { Resource, Trait } from '../../readers/resource.js';
import { fingerprint } from '../../readers/written.js';
import { folderOf, nameOf } from '../../text/paths.js';
import { list } from '../../text/phrases.js';
import type { Contract } from '../contract-schema.js';
import { distinct, firstOfEach, pairBy, without } from '../survey/pairing.js';
import { readFile, type Placed, type Survey } from '../survey/survey.js';
import { code, codes, summarize, type Difference } from '../survey/wording.js';

type Found = Placed<Resource>;

function has(traits: readonly Trait[], effect: NonNullable<Trait['effects']>[number]): boolean {
  return traits.some(({ effects }) => effects?.includes(effect));
}

function valuesOf(traits: readonly Trait[]): string {
  return codes(unique(traits.map(({ value }) => value)));
}

const plurals = new Map([
  ['address', 'addresses'],
  ['capability', 'capabilities'],
]);

/** One of these does not take the place of another. */
const unrelated = /^(setting|variable|key|permission|subject|prerequisite|capability)$/;

/** "the ports `80` and `443`", or for an attribute, whose label is in backticks, "`size = 3`". */
function named(label: string, traits: readonly Trait[]): string {
  if (label.startsWith('`'))
    return codes(traits.map(({ value }) => `${label.slice(1, -1)} = ${value}`));
  const noun = traits.length > 1 ? (plurals.get(label) ?? `${label}s`) : label;
  return `the ${noun} ${valuesOf(traits)}`;
}

function replacement(
  label: string,
  removed: readonly Trait[],
  added: readonly Trait[],
): Difference {
  const [from, to] = [valuesOf(removed), valuesOf(added)];
  const subject = label.startsWith('`') ? label : `its ${label}${added.length > 1 ? 's' : ''}`;
  const isReadable = from !== to && !`${from}${to}`.includes('…');
  // One port for another exposes no more than before, but one role for another may.
  const exposes = has(added, 'exposure') && (label === 'role' || !has(removed, 'exposure'));
  return {
    text: isReadable ? `changes ${subject} from ${from} to ${to}` : `changes ${subject}`,
    widens: exposes || (has(removed, 'protection') && !has(added, 'protection')),
    breaking: has(removed, 'offer'),
  };
}

function keyOf({ value }: Trait): string {
  return fingerprint(value) ?? '';
}

function differencesIn(label: string, before: Trait[] = [], after: Trait[] = []): Difference[] {
  const { added, removed } = pairBy(distinct({ before, after }, keyOf), keyOf);
  const isOneForOne =
    added.length === removed.length && (added.length === 1 || label.endsWith('image'));
  if (added.length > 0 && isOneForOne && !unrelated.test(label))
    return [replacement(label, removed, added)];
  const gain = { text: `gains ${named(label, added)}`, widens: has(added, 'exposure') };
  const loss = {
    text: `drops ${named(label, removed)}`,
    widens: has(removed, 'protection'),
    breaking: has(removed, 'offer'),
  };
  return [...(added.length > 0 ? [gain] : []), ...(removed.length > 0 ? [loss] : [])];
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
    differencesIn(label, before.get(label), after.get(label)),
  );
  if (differences.length === 0) return [];
  const summary = summarize(differences);
  const detail = is.overlay ? `${summary.detail} in ${code(nameOf(is.path))}` : summary.detail;
  return [{ ...contractOf(is), change: 'changed', ...summary, detail }];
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
  const { name, path, noun, stateful = false, traits } = resource;
  const loss = name === path ? 'is deleted' : `is no longer a ${noun}`;
  return {
    ...contractOf(resource),
    change: 'removed',
    breaking: stateful || has(traits, 'offer'),
    detail: stateful ? `${loss}; applying that deletes its data` : loss,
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

export async function compareInfrastructure(survey: Survey): Promise<Contract[]> {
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
  return firstOfEach(contracts, ({ name, detail, breaking }) => `${name} ${detail} ${breaking}`);
}
