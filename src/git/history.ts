import { parseRawEntries, type DiffEntry } from './diff.js';
import type { Git } from './git.js';
import { limits } from '../limits.js';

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
export async function firstParentChain(git: Git, start: string, most: number): Promise<ChainLink[]> {
  const format = '--format=%H %ct %P%n%s%n%<(200,trunc)%b';
  const output = await git.text(['log', '-z', '--first-parent', '--encoding=UTF-8', format, `--max-count=${most}`, start, '--']);
  return output
    .split('\0')
    .filter(Boolean)
    .map((record) => {
      const [header = '', subject = '', title = ''] = record.split('\n', 3);
      const [id = '', time, parent] = header.split(' ');
      const isMerge = subject.startsWith('Merge pull request') && title.trim() !== '';
      return { id, parent: parent || undefined, time: Number(time), subject: isMerge ? title.trim() : subject };
    });
}

/** Two trees to compare, and the commit id under which to file the answer. */
export type Step = Pick<ChainLink, 'id' | 'parent'>;

const diffMany = ['diff-tree', '--stdin', '--always', '--root', '-r', '-M', '-l200', '--no-ext-diff', '--no-textconv'];

function inputFor(steps: readonly Step[]): string {
  return steps.map(({ id, parent }) => (parent ? `${id} ${parent}\n` : `${id}\n`)).join('');
}

/** The files that each commit changed, from one git call. Line counts are left at zero. */
export async function filesOfCommits(git: Git, steps: readonly Step[]): Promise<Map<string, DiffEntry[]>> {
  const fields = (await git.text([...diffMany, '-z', '--raw'], { input: inputFor(steps) })).split('\0');
  const files = new Map<string, DiffEntry[]>();
  for (let at = 0; fields[at]; ) {
    const { entries, next } = parseRawEntries(fields, at + 1);
    files.set(fields[at] ?? '', entries);
    at = next;
  }
  return files;
}

/** Each commit's patch without context, for the paths that match `patterns`, from one git call. */
export async function patchesOfCommits(git: Git, steps: readonly Step[], patterns: readonly string[]): Promise<Map<string, string>> {
  const args = ['-c', `core.bigFileThreshold=${limits.fileBytes}`, ...diffMany, '--patch', '--unified=0', '--full-index', '--no-color'];
  // A blob that the repository lacks ends the output early; the commits before it still count.
  const { stdout } = await git.attempt([...args, '--', ...patterns], {
    input: inputFor(steps),
    env: { GIT_LITERAL_PATHSPECS: undefined },
  });
  const parts = stdout.toString('latin1').split(/^([0-9a-f]{40,64})$/m);
  const patches = new Map<string, string>();
  for (let at = 1; at < parts.length; at += 2) patches.set(parts[at] ?? '', parts[at + 1] ?? '');
  return patches;
}
