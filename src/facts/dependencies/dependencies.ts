import { usesActions } from '../../formats/github-actions/index.js';
import type { Side } from '../../languages/program/side.js';
import type { Dependency } from '../../readers/declarations.js';
import { fingerprint } from '../../readers/written.js';
import { folderOf, nameOf } from '../../text/paths.js';
import type { Contract, ContractChange } from '../contract-schema.js';
import { mentionsOf } from '../survey/mentions.js';
import { firstOfEach } from '../../collections.js';
import { distinct, pairBy } from '../survey/pairing.js';
import type { Placed, Survey } from '../survey/survey.js';
import { bumpOf, raisesMinimum } from './versions.js';

type Found = Placed<Dependency>;

type Role = Dependency['role'] | 'action';

export type DependencyFact =
  | { kind: 'added' | 'removed'; role: Role; owner?: string; version?: string }
  | { kind: 'role-changed'; before: Role; after: Role }
  | {
      kind: 'minimum-raised' | 'version-changed';
      before: string;
      after: string;
      bump: Contract['bump'];
    };

export type DependencyChange = ContractChange<'dependency', DependencyFact>;

function roleOf({ ecosystem, role }: Dependency): Role {
  return ecosystem === 'action' ? 'action' : role;
}

/** Another package of the repository may have the same dependency, so the fact says whose it is. */
function ownerOf({ path, ecosystem }: Found): string | undefined {
  const folder = nameOf(folderOf(path));
  const isShared = ecosystem === 'action' || /^(|requirements|gradle)$/.test(folder);
  return isShared ? undefined : folder;
}

function keyOf({ ecosystem, identity, name }: Dependency): string {
  return `${ecosystem} ${identity ?? name}`;
}

function contractOf({ name, path, line, role }: Found) {
  const surface = role === 'peer' || role === 'runtime' ? 'public' : 'internal';
  const development = role === 'development';
  return { kind: 'dependency', name, path, line, surface, development, breaking: false } as const;
}

function homeKeyOf(dependency: Found): string {
  return `${dependency.home}\0${keyOf(dependency)}`;
}

/**
 * Those of `unpaired` that `side`, where `others` were found, does not have at all. A manifest may
 * have a second entry, as for a peer or a profile, and workflows repeat their actions.
 */
async function unknownTo(side: Side, others: Found[], unpaired: Found[]): Promise<Found[]> {
  const listed = new Set(others.map(homeKeyOf));
  const dependencies = unpaired.filter((it) => !listed.has(homeKeyOf(it)));
  const names = dependencies.filter((it) => it.ecosystem === 'action').map(({ name }) => name);
  const known = new Set<string>();
  for await (const { words } of mentionsOf(side, names, usesActions)) {
    for (const word of words) known.add(word);
  }
  return dependencies.filter(({ name, isProperty }) => !isProperty && !known.has(name));
}

function cameOrWent(change: 'added' | 'removed', dependency: Found): DependencyChange {
  const version = dependency.version || undefined;
  const facts = [{ kind: change, role: roleOf(dependency), owner: ownerOf(dependency), version }];
  return {
    ...contractOf(dependency),
    change,
    facts,
    [change === 'added' ? 'after' : 'before']: version,
  };
}

function changed([was, is]: [Found, Found]): DependencyChange[] {
  const [before, after] = [was.version, is.version];
  const contract = { ...contractOf(is), change: 'changed', before, after } as const;
  if (!before || !after || fingerprint(before) === fingerprint(after)) {
    const fact = { kind: 'role-changed', before: roleOf(was), after: roleOf(is) } as const;
    return fact.before !== fact.after && was.home === is.home
      ? [{ ...contract, facts: [fact] }]
      : [];
  }

  const bump = bumpOf(before, after);
  const breaking =
    contract.surface === 'public' && was.role === is.role && raisesMinimum(before, after);
  const kind = breaking ? 'minimum-raised' : 'version-changed';
  return [{ ...contract, bump, breaking, facts: [{ kind, before, after, bump }] }];
}

export async function compareDependencies(survey: Survey): Promise<DependencyChange[]> {
  const found = await survey.collect('dependencies');
  const keys = [
    (it: Found) => [homeKeyOf(it), it.role, it.version].join('\0'),
    (it: Found) => [homeKeyOf(it), it.role].join('\0'),
  ] as const;
  const pairing = pairBy(distinct(found, keys[0]), ...keys, homeKeyOf, keyOf);
  const [gone, fresh] = await Promise.all([
    unknownTo(survey.head, found.after, pairing.removed),
    unknownTo(survey.base, found.before, pairing.added),
  ]);
  const contracts = [
    ...pairing.kept.flatMap(changed),
    ...fresh.map((it) => cameOrWent('added', it)),
    ...gone.map((it) => cameOrWent('removed', it)),
  ];
  return firstOfEach(contracts, (it) => [it.change, it.name, it.breaking, it.bump].join('\0'));
}
