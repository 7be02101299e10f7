import { groupBy, sum, unique } from '../../collections.js';
import { folderOf } from '../../text/paths.js';
import { introduces, substitutionOf, type Edit } from './edit.js';
import { Partition } from './partition.js';
import type { Tie } from './ties.js';

/** More than a reader can hold in mind. */
const mostGroups = 5;

export function weightOf(edits: readonly Edit[]): number {
  return sum(edits.map(({ weight }) => weight));
}

/** An edit that brings nothing of its own goes with the one that it is most tied to. */
function joinFollowers(partition: Partition<Edit>, ties: readonly Tie[]): void {
  const placed = new Set<Edit>();
  const directions = [
    ...ties.map(({ from, to }) => [from, to]),
    ...ties.map(({ from, to }) => [to, from]),
  ];
  for (const [edit, other] of directions) {
    if (!edit || !other || introduces(edit) || placed.has(edit)) continue;
    partition.join(edit, other);
    placed.add(edit).add(other);
  }
}

/** What only one group builds on is part of it. What several build on stays apart, as a shared idea. */
function joinHelpers(partition: Partition<Edit>, ties: readonly Tie[]): void {
  const uses = ties.filter(({ from, strength }) => strength > 0 && introduces(from));
  for (let joined = true; joined;) {
    joined = false;
    for (const [used, incoming] of groupBy(uses, ({ to }) => partition.headOf(to))) {
      const users = unique(incoming.map(({ from }) => partition.headOf(from)));
      const [user, another] = users.filter((it) => it !== partition.headOf(used));
      if (!user || another) continue;
      partition.join(used, user);
      joined = true;
    }
  }
}

function joinAlike(partition: Partition<Edit>, edits: readonly Edit[]): void {
  const alike = groupBy(
    edits.filter((edit) => !introduces(edit)),
    (edit) => {
      const { out, into } = substitutionOf(edit);
      return edit.file.status === 'deleted' ? folderOf(edit.path) : `${out.join()} ${into.join()}`;
    },
  );
  for (const group of alike.values()) partition.joinAll(group);
}

/** Joins the lightest groups by ever wider folders, and spares as many of the heaviest as it can. */
function joinNeighbours(partition: Partition<Edit>, deepest: number): void {
  for (let depth = deepest; depth >= 0; depth -= 1) {
    const groups = partition.groups().sort((a, b) => weightOf(b) - weightOf(a));
    if (groups.length <= mostGroups) return;
    const heads = groups.flatMap((group) => group.slice(0, 1));
    const choices = [mostGroups - 1, mostGroups - 2, mostGroups - 3].map((spared) => {
      const near = groupBy(heads.slice(spared), ({ path }) =>
        folderOf(path).split('/').slice(0, depth).join('/'),
      );
      return { near, left: spared + near.size };
    });
    const chosen = choices.find(({ left }) => left <= mostGroups) ?? choices.at(-1);
    for (const neighbours of chosen?.near.values() ?? []) partition.joinAll(neighbours);
  }
}

/** Groups source files by what ties them together. `ties` are between these files, strongest first. */
export function groupCode(edits: readonly Edit[], ties: readonly Tie[]): Edit[][] {
  const partition = new Partition(edits);
  joinFollowers(partition, ties);
  joinHelpers(partition, ties);
  joinAlike(partition, edits);
  joinNeighbours(
    partition,
    edits.reduce((most, { path }) => Math.max(most, path.split('/').length), 0),
  );
  return partition.groups();
}
