import { append } from '../../collections.js';
import type { Group, Topic } from './companions.js';
import { namesOf, type Edit } from './edit.js';
import type { Tie } from './ties.js';

export type Needs = Map<Group, Set<Group>>;

function reaches(needs: Needs, from: Group, to: Group): boolean {
  const reached = new Set([from]);
  for (const group of reached) for (const next of needs.get(group) ?? []) reached.add(next);
  return reached.has(to);
}

/** Each pair is an edit and one that must be there before it. */
function prerequisitesOf(ties: readonly Tie[]): [Edit, Edit][] {
  return ties
    .filter(({ strength }) => strength > 0)
    .filter(
      ({ to, releases }) =>
        !releases ||
        to.file.status === 'deleted' ||
        to.symbols.some(({ change }) => change === 'removed'),
    )
    .map(({ from, to, releases }) => (releases ? [to, from] : [from, to]));
}

function editsAbout(groups: readonly Group[], ...topics: Topic[]): Edit[] {
  return groups.filter(({ topic }) => topics.includes(topic)).flatMap(({ edits }) => edits);
}

/** Code that names a new table, column or package needs it. */
function namedPrerequisites(groups: readonly Group[]): [Edit, Edit][] {
  const providers = new Map<string, Edit[]>();
  for (const edit of editsAbout(groups, 'data', 'dependencies')) {
    const contracts = edit.contracts.filter(({ change }) => change !== 'removed');
    for (const name of namesOf({ ...edit, symbols: [], contracts })) append(providers, name, edit);
  }
  if (providers.size === 0) return [];
  return editsAbout(groups, 'code').flatMap((edit) =>
    [...edit.addedWords]
      .flatMap((word) => providers.get(word) ?? [])
      .map((it): [Edit, Edit] => [edit, it]),
  );
}

/**
 * What each group builds on, without cycles, so that a change can be cut along its groups. Code that
 * needs other code both ways becomes one group; a test that would close a cycle adds no need.
 */
export function findNeeds(given: readonly Group[], ties: readonly Tie[]): Needs {
  const groupOf = new Map(given.flatMap((group) => group.edits.map((edit) => [edit, group])));
  const needs: Needs = new Map(given.map((group) => [group, new Set()]));
  const pairs = [...prerequisitesOf(ties), ...namedPrerequisites(given)];
  function isBinding([edit]: [Edit, Edit]): boolean {
    return edit.file.kind === 'source';
  }

  for (const pair of [...pairs.filter(isBinding), ...pairs.filter((it) => !isBinding(it))]) {
    const [from, to] = pair.map((edit) => groupOf.get(edit));
    if (!from || !to || from === to) continue;
    if (!reaches(needs, to, from)) needs.get(from)?.add(to);
    else if (isBinding(pair)) {
      const merged = { topic: from.topic, edits: [...from.edits, ...to.edits] };
      return findNeeds([merged, ...given.filter((it) => it !== from && it !== to)], ties);
    }
  }
  return needs;
}
