import { memoize } from '../../collections.js';
import type { Operation } from '../../git/conflicts.js';
import type { Git } from '../../git/git.js';
import { mergeBase, recordedParents } from '../../git/refs.js';
import { readSnapshot, type Snapshot } from '../../git/snapshot.js';
import { moduleOf } from './modules.js';
import { declaredIn, familyOf } from './names.js';

export type SideName = 'ours' | 'theirs';

/** What one side takes away in the whole repository. */
export interface Removals {
  /** Each name whose declaration went and came back nowhere, with the file that had it. */
  declarations: Map<string, string>;
  /** Deleted files, and the old paths of moved ones. */
  files: string[];
}

/** Answers for the files in the same language as `path`. */
export type RemovedElsewhere = (side: SideName, path: string) => Promise<Removals>;

/** Other files cannot use a local variable. */
const visible = /^\S|^\s*(pub|public|def|fun|func|fn|static)\b/;

/** Reads a side's whole change only when it is asked for, and once. */
export function removedElsewhere(git: Git, operation: Operation | undefined): RemovedElsewhere {
  const bySide = memoize((side: SideName) =>
    memoize(async (family: string): Promise<Removals> => {
      const commits = operation && (await commitsMerged(git, operation));
      const [base, head] = [commits?.base, commits?.[side]];
      if (!base || !head) return { declarations: new Map(), files: [] };
      return readRemovals(await readSnapshot(git, base), await readSnapshot(git, head), family);
    }),
  );
  return (side, path) => bySide(side)(familyOf(path));
}

async function commitsMerged(
  git: Git,
  { kind, ours, theirs }: Operation,
): Promise<Record<SideName | 'base', string | undefined>> {
  if (kind === 'merge') return { base: await mergeBase(git, ours, theirs), ours, theirs };
  const [recorded] = await recordedParents(git, theirs);
  const parent = recorded && (await git.object(recorded)) ? recorded : undefined;
  return kind === 'revert'
    ? { base: theirs, ours, theirs: parent }
    : { base: parent, ours, theirs };
}

async function readRemovals(base: Snapshot, head: Snapshot, family: string): Promise<Removals> {
  const before = await declarationsIn(base, head, family);
  const after = await declarationsIn(head, base, family);
  const declarations = new Map([...before].filter(([name]) => !after.has(name)));
  const modules = new Set([...head.files.keys()].map(moduleOf));
  const files = [...base.files.keys()].filter(
    (path) => familyOf(path) === family && !modules.has(moduleOf(path)),
  );
  return { declarations, files };
}

/** What is declared in the files that differ from `other`. */
async function declarationsIn(
  snapshot: Snapshot,
  other: Snapshot,
  family: string,
): Promise<Map<string, string>> {
  const changed = [...snapshot.files]
    .filter(([path, { id }]) => familyOf(path) === family && other.files.get(path)?.id !== id)
    .map(([path]) => path);
  const declarations = new Map<string, string>();
  for await (const [path, text = ''] of snapshot.texts(changed)) {
    const lines = text.split('\n').filter((line) => visible.test(line));
    for (const name of lines.flatMap(declaredIn)) declarations.set(name, path);
  }
  return declarations;
}
