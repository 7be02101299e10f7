import { chunks } from '../collections.js';
import {
  diffTree,
  entriesByCommit,
  hunksByBlobPair,
  noDrivers,
  patchFlags,
  smallFilesOnly,
  type Diff,
  type DiffEntry,
} from './diff.js';
import type { Git } from './git.js';
import { readLog } from './log.js';

export interface ChainLink {
  id: string;
  /** The first parent. Absent at a root, and where a shallow clone ends. */
  parent?: string;
  /** The commit time, in seconds. */
  time: number;
  /** For a pull request's merge commit, the title that it carries in its body. */
  subject: string;
}

/** `start` and the commits before it along first parents, newest first. */
export async function firstParentChain(
  git: Git,
  start: string,
  most: number,
): Promise<ChainLink[]> {
  const range = ['--first-parent', `--max-count=${most}`, start];
  const records = await readLog(git, ['%H', '%ct', '%P', '%s', '%<(200,trunc)%b'], range);
  return records.map(([id = '', time, parents = '', subject = '', body = '']) => {
    const title = subject.startsWith('Merge pull request') && body.split('\n', 1)[0]?.trim();
    const [parent] = parents.split(' ');
    return { id, parent: parent || undefined, time: Number(time), subject: title || subject };
  });
}

/** Two trees to compare, and the commit id under which to file the answer. */
export type Step = Pick<ChainLink, 'id' | 'parent'>;

const eachCommit = ['--stdin', '--always', '--root'];
const diffMany = ['diff-tree', ...eachCommit, '-r', ...noDrivers];

function inputFor(steps: readonly Step[]): string {
  return steps.map(({ id, parent }) => (parent ? `${id} ${parent}\n` : `${id}\n`)).join('');
}

/** The files that each commit changed, from one git call. It reads no blob: no renames, no line counts. */
export async function filesOfCommits(
  git: Git,
  steps: readonly Step[],
): Promise<Map<string, DiffEntry[]>> {
  return entriesByCommit(await git.text([...diffMany, '-z', '--raw'], { input: inputFor(steps) }));
}

function patchesByCommit(output: string): Map<string, string> {
  const parts = `\n${output}`.split(/\n([0-9a-f]{40,64})(?=\n|$)/);
  return new Map(chunks(parts.slice(1), 2).map(([id = '', patch = '']) => [id, patch]));
}

/** Each commit's whole diff. With no context at all git takes a short cut that can place hunks differently. */
export async function diffsOfCommits(git: Git, steps: readonly Step[]): Promise<Map<string, Diff>> {
  const call = { input: inputFor(steps) };
  const command = [...diffTree, ...eachCommit];
  const [listing, patch] = await Promise.all([
    git.text([...command, '-z', '--raw', '--numstat'], call),
    git.text([...smallFilesOnly, ...command, ...patchFlags, '--unified=1'], call),
  ]);
  const patches = patchesByCommit(patch);
  return new Map(
    [...entriesByCommit(listing)].map(([id, entries]) => [
      id,
      { entries, hunks: hunksByBlobPair(patches.get(id) ?? '') },
    ]),
  );
}

/** Each commit's patch without context, for the paths that match `patterns`. */
export async function patchesOfCommits(
  git: Git,
  steps: readonly Step[],
  patterns: readonly string[],
): Promise<Map<string, string>> {
  const args = [
    ...smallFilesOnly,
    ...diffMany,
    '-M',
    '-l200',
    ...patchFlags,
    '--unified=0',
    '--',
    ...patterns,
  ];
  const { code, stdout } = await git.attempt(args, {
    input: inputFor(steps),
    env: { GIT_LITERAL_PATHSPECS: undefined },
  });
  if (code !== 0) {
    // A blob that the repository lacks fails the whole call. Halving finds its commit and keeps the others.
    if (steps.length < 2) return new Map();
    const middle = steps.length >> 1;
    const first = await patchesOfCommits(git, steps.slice(0, middle), patterns);
    return new Map([...first, ...(await patchesOfCommits(git, steps.slice(middle), patterns))]);
  }
  return patchesByCommit(stdout.toString('latin1'));
}
