import { append, groupBy, unique } from '../../collections.js';
import { isCode, isData, isDistinctive, namesOf, stemOf, type Edit } from './edit.js';
import type { Tie } from './ties.js';

/** What a file is about when it accompanies no code. */
export type Topic =
  'code' | 'data' | 'dependencies' | 'automation' | 'configuration' | 'tests' | 'docs' | 'assets';

export interface Group {
  topic: Topic;
  edits: Edit[];
}

function topicOf(edit: Edit): Topic {
  const { path, file, contracts } = edit;
  if (file.kind === 'test') return 'tests';
  if (file.kind === 'docs') return 'docs';
  if (isData(edit)) return 'data';
  if (/^\.(github\/(workflows|actions)|circleci)\/|^\.gitlab-ci/.test(path)) return 'automation';
  if (file.kind === 'lock' || contracts.some(({ kind }) => kind === 'dependency'))
    return 'dependencies';
  return file.kind === 'config' ? 'configuration' : 'assets';
}

/** Scores how surely a file belongs with each group, from its name, its imports and the names that it mentions. */
function createScorer(groups: readonly Group[], ties: readonly Tie[]) {
  const [byStem, byName] = [new Map<string, Group[]>(), new Map<string, Group[]>()];
  const groupOf = new Map(groups.flatMap((group) => group.edits.map((edit) => [edit, group])));
  for (const group of groups) {
    for (const stem of unique(group.edits.map(({ path }) => stemOf(path))))
      append(byStem, stem, group);
    for (const name of unique(group.edits.flatMap(namesOf))) append(byName, name, group);
  }
  const [outgoing, incoming] = [groupBy(ties, ({ from }) => from), groupBy(ties, ({ to }) => to)];

  return (edit: Edit): Map<Group, number> => {
    const scores = new Map<Group, number>();
    function add(points: number, ...candidates: (Group | undefined)[]): void {
      for (const group of candidates)
        if (group) scores.set(group, (scores.get(group) ?? 0) + points);
    }
    add(10, ...(byStem.get(stemOf(edit.path)) ?? []));
    for (const { to, strength } of outgoing.get(edit) ?? []) add(1 + strength, groupOf.get(to));
    for (const { from, strength } of incoming.get(edit) ?? []) add(1 + strength, groupOf.get(from));
    for (const word of new Set([...edit.addedWords, ...edit.deletedWords])) {
      const named = byName.get(word);
      if (named && (edit.file.kind === 'test' || isDistinctive(word))) add(1, ...named);
    }
    return scores;
  };
}

/**
 * Puts tests, docs, assets and settings beside the code that they cover. What covers none of it, and
 * migrations, dependencies and workflows in any case, are grouped by topic.
 */
export function addCompanions(
  code: readonly Edit[][],
  all: readonly Edit[],
  ties: readonly Tie[],
): Group[] {
  const apart = new Set<Topic>(['data', 'dependencies', 'automation']);
  const others = all.filter((edit) => !isCode(edit));
  const byTopic = groupBy(others, topicOf);
  const groups: Group[] = [
    ...code.map((edits) => ({ topic: 'code' as const, edits: [...edits] })),
    ...[...byTopic]
      .filter(([topic]) => apart.has(topic))
      .map(([topic, edits]) => ({ topic, edits })),
  ];
  const scoresOf = createScorer(groups, ties);
  const only = code.length === 1 ? groups[0] : undefined;

  for (const [topic, edits] of [...byTopic].filter(([it]) => !apart.has(it))) {
    const rest: Group = { topic, edits: [] };
    for (const edit of edits) {
      const [best] = [...scoresOf(edit)].sort((a, b) => b[1] - a[1]);
      // A test of the only idea often reaches it through a server or a command, with no import.
      const isAssumed = topic === 'tests' || topic === 'assets' || /change|news/i.test(edit.path);
      (best?.[0] ?? (isAssumed ? only : undefined) ?? rest).edits.push(edit);
    }
    if (rest.edits.length > 0) groups.push(rest);
  }
  return groups;
}
