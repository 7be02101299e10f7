import { groupBy, sum, unique } from '../../collections.js';
import { extensionOf, folderOf } from '../../text/paths.js';
import { introduces, isCode, isDistinctive, stemOf, substitutionOf, type Edit } from './edit.js';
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

/** Environment variables and new fields are used without being imported. */
function unimportedNames({ contracts, symbols, addedWords, deletedWords }: Edit): string[] {
  const members = symbols
    .filter(({ change }) => change === 'changed')
    .flatMap((symbol) =>
      symbol.members.flatMap((member) => member.match(/\w+/g)?.find(isDistinctive) ?? []),
    )
    .filter((name) => /^[a-z]/.test(name) && addedWords.has(name) && !deletedWords.has(name));
  return [...contracts.filter(({ kind }) => kind === 'env').map(({ name }) => name), ...members];
}

/** No import joins a template to its component, or a script to the variable that it sets. Their names do. */
function joinNamesakes(partition: Partition<Edit>, edits: readonly Edit[]): void {
  for (const namesakes of groupBy(edits, ({ path }) => stemOf(path)).values()) {
    if (unique(namesakes.map(({ path }) => extensionOf(path))).length > 1)
      partition.joinAll(namesakes);
  }
  const declarers = new Map(
    edits.flatMap((edit) => unimportedNames(edit).map((name) => [name, edit])),
  );
  for (const edit of declarers.size > 0 ? edits : []) {
    const words = [...edit.addedWords, ...edit.deletedWords];
    partition.joinAll([edit, ...words.flatMap((word) => declarers.get(word) ?? [])]);
  }
}

/** Beside a large idea, stray edits of a few lines are one footnote. */
function joinStrays(partition: Partition<Edit>, total: number): void {
  const strays = partition
    .groups()
    .filter((group) => !group.some(introduces) && weightOf(group) * 10 < total);
  partition.joinAll(strays.flat());
}

/** Joins the lightest groups by ever wider folders, and spares as many of the heaviest as it can. */
function joinNeighbours(partition: Partition<Edit>, edits: readonly Edit[]): void {
  const deepest = edits.reduce((most, { path }) => Math.max(most, path.split('/').length), 0);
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

/** Groups the edits of code by what ties them together. `allTies` come strongest first. */
export function groupCode(all: readonly Edit[], allTies: readonly Tie[]): Edit[][] {
  const edits = all.filter(isCode);
  const ties = allTies.filter(({ from, to }) => isCode(from) && isCode(to));
  const partition = new Partition(edits);
  joinFollowers(partition, ties);
  joinHelpers(partition, ties);
  joinAlike(partition, edits);
  joinNamesakes(partition, edits);
  joinStrays(partition, weightOf(edits));
  joinNeighbours(partition, edits);
  // What several groups built on may be left with one.
  joinHelpers(partition, ties);
  return partition.groups();
}
