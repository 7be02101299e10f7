import type { ChangedFile } from '../../change/change.js';
import { hunkLines } from '../../git/hunks.js';
import { sum } from '../../collections.js';
import type { DiffEntry } from '../../git/diff.js';
import type { Git } from '../../git/git.js';
import { filesOfCommits } from '../../git/history.js';
import { readCommits } from '../../git/log.js';
import { folderOf } from '../../text/paths.js';
import { parseConventional, type Conventional } from './conventional.js';

/** An earlier commit, as evidence of how this repository words its messages. */
export interface Precedent {
  id: string;
  parent?: string;
  header: string;
  conventional?: Conventional;
  files: DiffEntry[];
}

export interface Vote extends Conventional {
  weight: number;
}

export const precedentsRead = 1000;
/** After this many commits, a precedent counts half. */
const halfLife = 400;

/** Newest first, without merges. It reads no blob. */
export async function readPrecedents(
  git: Git,
  head: string | undefined,
  most = precedentsRead,
): Promise<Precedent[]> {
  const commits = head ? await readCommits(git, { head, most }) : [];
  const steps = commits
    .filter(({ parents }) => parents.length < 2)
    .map(({ id, parents, subject }) => ({ id, parent: parents[0], header: subject }));
  const files = await filesOfCommits(git, steps);
  return steps.map((step) => ({
    ...step,
    conventional: parseConventional(step.header),
    files: files.get(step.id) ?? [],
  }));
}

/** The commit whose every edit `files` takes back. */
export function findReverted(
  files: readonly DiffEntry[],
  precedents: readonly Precedent[],
): Precedent | undefined {
  const undone = new Set(
    files.flatMap(({ path, oldPath, oldId = '', id = '' }) =>
      oldPath ? [`${oldPath} ..${oldId}`, `${path} ${id}..`] : `${path} ${id}..${oldId}`,
    ),
  );
  function isUndone({ path, oldId = '', id = '' }: DiffEntry): boolean {
    return id !== oldId && undone.has(`${path} ${oldId}..${id}`);
  }
  return precedents.find(
    ({ parent, files: theirs }) =>
      parent !== undefined && theirs.length === undone.size && theirs.every(isUndone),
  );
}

function marksOf(files: readonly DiffEntry[]): Set<string> {
  return new Set(
    files.flatMap(({ path, status }) => [`${status} ${path}`, `in ${folderOf(path)}`]),
  );
}

function overlap(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  const shared = [...a].filter((mark) => b.has(mark)).length;
  return shared === 0 ? 0 : shared / (a.size + b.size - shared);
}

/** Names of packages and images: a subject that holds one is about the same thing. */
function namesIn(text: string): string[] {
  return text.match(/[a-z][\w./-]{1,80}[a-z\d]/gi) ?? [];
}

function editedNames(files: readonly ChangedFile[]): Set<string> {
  const lines = files
    .filter(({ kind, added }) => kind !== 'lock' && added <= 20)
    .flatMap(({ hunks }) => hunkLines(hunks, 'added'));
  return new Set(lines.flatMap(({ text }) => namesIn(text.replace(/(#|\/\/) .*/, ''))));
}

/** Precedents weighed by the paths they share with `files`, by age, and by naming what is edited. */
export function votesOn(files: readonly ChangedFile[], precedents: readonly Precedent[]): Vote[] {
  const marks = marksOf(files);
  const isUpkeep = files.every(({ kind }) => kind !== 'source' && kind !== 'test');
  const names = isUpkeep ? editedNames(files) : new Set();
  return precedents.flatMap(({ conventional, files: theirs }, age) => {
    const likeness = conventional ? overlap(marks, marksOf(theirs)) : 0;
    if (!conventional || likeness < 0.2) return [];
    const isSameThing = namesIn(conventional.subject).some((name) => names.has(name));
    const weight = likeness ** 3 * 0.5 ** (age / halfLife) * (isSameThing ? 100 : 1);
    return { ...conventional, weight };
  });
}

export function winnerOf<Choice>(
  votes: readonly { choice: Choice; weight: number }[],
): { choice: Choice; weight: number; share: number } | undefined {
  const totals = new Map<Choice, number>();
  for (const { choice, weight } of votes) totals.set(choice, (totals.get(choice) ?? 0) + weight);
  const [best] = [...totals].sort((a, b) => b[1] - a[1]);
  return best && { choice: best[0], weight: best[1], share: best[1] / sum(totals.values()) };
}
