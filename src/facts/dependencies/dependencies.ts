import { usesActions } from '../../formats/github-actions/index.js';
import type { Side } from '../../languages/program/side.js';
import type { Dependency } from '../../readers/declarations.js';
import { fingerprint } from '../../readers/written.js';
import { folderOf, nameOf } from '../../text/paths.js';
import type { Contract } from '../contract-schema.js';
import { mentionsOf } from '../survey/mentions.js';
import { distinct, firstOfEach, pairBy } from '../survey/pairing.js';
import type { Placed, Survey } from '../survey/survey.js';
import { code } from '../survey/wording.js';
import { bumpOf, raisesMinimum } from './versions.js';

type Found = Placed<Dependency>;

const nouns = {
  production: 'dependency',

  development: 'development dependency',
  peer: 'peer dependency',
  runtime: 'runtime requirement',
};

function nounOf({ ecosystem, role }: Dependency): string {
  return ecosystem === 'action' ? 'workflow action' : nouns[role];
}

/** Another package of the repository may have the same dependency, so the sentence says whose it is. */
function placeOf(dependency: Found): string {
  const folder = nameOf(folderOf(dependency.path));
  const isOwn =
    folder !== '' && dependency.ecosystem !== 'action' && !/^(requirements|gradle)$/.test(folder);
  return isOwn ? `${nounOf(dependency)} of ${code(folder)}` : nounOf(dependency);
}

function keyOf({ ecosystem, identity, name }: Dependency): string {
  return `${ecosystem} ${identity ?? name}`;
}

function contractOf({ name, path, line, role }: Found) {
  const surface = role === 'peer' || role === 'runtime' ? 'public' : 'internal';
  const development = role === 'development';
  return { kind: 'dependency', name, path, line, surface, development, breaking: false } as const;
}

/** Workflows repeat their actions, so one is only new, or gone, if no workflow of `side` has it. */
async function unknownTo(side: Side, dependencies: readonly Found[]): Promise<Found[]> {
  const names = dependencies.filter((it) => it.ecosystem === 'action').map(({ name }) => name);
  const known = new Set<string>();
  for await (const { words } of mentionsOf(side, names, usesActions)) {
    for (const word of words) known.add(word);
  }
  return dependencies.filter(({ name, isProperty }) => !isProperty && !known.has(name));
}

function added(dependency: Found): Contract {
  const after = dependency.version || undefined;
  const detail = `is a new ${placeOf(dependency)}${after ? ` (${code(after)})` : ''}`;
  return { ...contractOf(dependency), change: 'added', detail, after };
}

function removed(dependency: Found): Contract {
  const detail = `is no longer a ${placeOf(dependency)}`;
  return {
    ...contractOf(dependency),
    change: 'removed',
    detail,
    before: dependency.version || undefined,
  };
}

function changed([was, is]: [Found, Found]): Contract[] {
  const [before, after] = [was.version, is.version];
  const contract = { ...contractOf(is), change: 'changed', before, after } as const;
  if (!before || !after || fingerprint(before) === fingerprint(after)) {
    const isMoved = nounOf(was) !== nounOf(is) && was.home === is.home;
    return isMoved ? [{ ...contract, detail: `is now a ${nounOf(is)}, not a ${nounOf(was)}` }] : [];
  }

  const bump = bumpOf(before, after);
  const span = `from ${code(before)} to ${code(after)}`;
  if (contract.surface === 'public' && was.role === is.role && raisesMinimum(before, after)) {
    return [
      {
        ...contract,
        bump,
        breaking: true,
        detail: `must now be ${code(after)} (was ${code(before)})`,
      },
    ];
  }
  const details = new Map([
    ['major', `moves ${span}, a new major version`],
    ['downgrade', `goes back ${span}`],
  ]);
  return [{ ...contract, bump, detail: details.get(bump ?? '') ?? `moves ${span}` }];
}

export async function compareDependencies(survey: Survey): Promise<Contract[]> {
  const found = await survey.collect('dependencies');
  const keys = [
    (it: Found) => [it.home, keyOf(it), it.role, it.version].join('\0'),
    (it: Found) => [it.home, keyOf(it), it.role].join('\0'),
    (it: Found) => [it.home, keyOf(it)].join('\0'),
    keyOf,
  ] as const;
  const pairing = pairBy(distinct(found, keys[0]), ...keys);
  // A second entry in one manifest, as for a peer or a profile, is not a new dependency.
  const [had, has] = [new Set(found.before.map(keys[2])), new Set(found.after.map(keys[2]))];
  const [gone, fresh] = await Promise.all([
    unknownTo(
      survey.head,
      pairing.removed.filter((it) => !has.has(keys[2](it))),
    ),
    unknownTo(
      survey.base,
      pairing.added.filter((it) => !had.has(keys[2](it))),
    ),
  ]);
  const contracts = [...pairing.kept.flatMap(changed), ...fresh.map(added), ...gone.map(removed)];
  return firstOfEach(contracts, (it) => [it.change, it.name, it.breaking, it.bump].join('\0'));
}
